:- module(spans,
          [ spans_in_days/3,            % +Problem, +Practical, -Spans
            calendar_spans/3,           % +Problem, +Practical, -Spans
            day_of/3,                   % +Start, +End, -Day
            week_edges/2                % +Problem, -Edges
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(problem).

/** <module> Where a practical fits into the calendar

A span is Start-End in planning days, End left out. Spans are listed by start,
and of two spans of a practical, the one that starts first ends first.
*/

%!  spans_in_days(+Problem, +Practical, -Spans) is det.
%
%   The spans that the calendar and the filters on everyone's starts allow: the
%   paper's rule 5.

spans_in_days(Problem, Practical, Spans) :-
    calendar_spans(Problem, Practical, All),
    practical_id(Practical, P),
    findall(Days,
            problem_primitive(Problem, filter(_, any, selector([P], any, starting(Days)))),
            Barred),
    foldl(without_starts, Barred, All, Spans).

without_starts(Days, Spans0, Spans) :-
    exclude(starts_among(Days), Spans0, Spans).

starts_among(Days, Start-_) :-
    getbit(Days, Start) =:= 1.

%!  calendar_spans(+Problem, +Practical, -Spans) is det.
%
%   The spans that its length and the breaks allow, whatever the rules say.

calendar_spans(Problem, Practical, Spans) :-
    practical_length(Practical, Length),
    Length =.. [Period, N],
    edges(Period, Problem, Edges),
    (   length(Edges, Count), N < Count
    ->  length(Skipped, N),
        append(Skipped, Ends, Edges),
        pair_up(Ends, Edges, All)
    ;   All = []
    ),
    (   practical_spans_breaks(Practical, true)
    ->  Spans = All
    ;   problem_breaks(Problem, Breaks),
        exclude(spans_a_break(Breaks), All, Spans)
    ).

edges(days, Problem, Edges) :-
    problem_horizon(Problem, Horizon),
    numlist(0, Horizon, Edges).
edges(weeks, Problem, Edges) :-
    week_edges(Problem, Edges).
edges(months, Problem, Edges) :-
    problem_months(Problem, Firsts),
    problem_horizon(Problem, Horizon),
    append(Firsts, [Horizon], Edges).

%!  day_of(+Start, +End, -Day) is nondet.

day_of(Start, End, Day) :-
    Last is End - 1,
    between(Start, Last, Day).

%!  week_edges(+Problem, -Edges) is det.
%
%   The first day of each week, and then the end of the calendar.

week_edges(Problem, Edges) :-
    problem_weeks(Problem, Firsts),
    problem_horizon(Problem, Horizon),
    append(Firsts, [Horizon], Edges).

pair_up([], _, []).
pair_up([End|Ends], [Start|Starts], [Start-End|Spans]) :-
    pair_up(Ends, Starts, Spans).

spans_a_break(Breaks, Start-End) :-
    member(Break, Breaks),
    Start < Break, Break < End,
    !.
