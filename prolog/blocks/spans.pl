:- module(spans,
          [ spans_in_days/3,            % +Problem, +Practical, -Spans
            calendar_spans/3            % +Problem, +Practical, -Spans
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(problem).

/** <module> Where a practical fits into the calendar

A span is Start-End in planning days, End left out. Spans are listed by start.
*/

%!  spans_in_days(+Problem, +Practical, -Spans) is det.
%
%   The spans that the calendar and the paper's rule 5 allow.

spans_in_days(Problem, Practical, Spans) :-
    calendar_spans(Problem, Practical, All),
    practical_id(Practical, P),
    problem_rules(Problem, Rules),
    foldl(start_rule(P), Rules, All, Spans).

start_rule(P, starts(P, Days), Spans0, Spans) =>
    include(starts_among(Days), Spans0, Spans).
start_rule(P, no_start(P, Days), Spans0, Spans) =>
    exclude(starts_among(Days), Spans0, Spans).
start_rule(_, _, Spans0, Spans) =>
    Spans = Spans0.

starts_among(Days, Start-_) :-
    memberchk(Start, Days).

%!  calendar_spans(+Problem, +Practical, -Spans) is det.
%
%   The spans that its length and the breaks allow, whatever the rules say.

calendar_spans(Problem, Practical, Spans) :-
    practical_length(Practical, Length),
    problem_horizon(Problem, Horizon),
    spans_of_length(Length, Problem, Horizon, All),
    (   practical_spans_breaks(Practical, true)
    ->  Spans = All
    ;   problem_breaks(Problem, Breaks),
        exclude(spans_a_break(Breaks), All, Spans)
    ).

spans_of_length(days(N), _, Horizon, Spans) :-
    Last is Horizon - N,
    findall(Start-End, ( between(0, Last, Start), End is Start + N ), Spans).
spans_of_length(weeks(N), Problem, Horizon, Spans) :-
    problem_weeks(Problem, Firsts),
    append(Firsts, [Horizon], Edges),
    (   length(Edges, Count), N < Count
    ->  length(Skipped, N),
        append(Skipped, Ends, Edges),
        pair_up(Ends, Firsts, Spans)
    ;   Spans = []
    ).

pair_up([], _, []).
pair_up([End|Ends], [Start|Starts], [Start-End|Spans]) :-
    pair_up(Ends, Starts, Spans).

spans_a_break(Breaks, Start-End) :-
    member(Break, Breaks),
    Start < Break, Break < End,
    !.
