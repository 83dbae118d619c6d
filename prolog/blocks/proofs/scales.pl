:- module(scales,
          [ grid_scales/2,              % +Grid, -Scales
            grid_scale/3,               % +Grid, +Period, -Scale
            scale_period/2, scale_lengths/3,
            extent/3,                   % +Scale, +Slots, -Extent
            domain_extents/4,           % +Scale, +Domain, +Slots, -Extents
            sum_over_time/4             % +Scale, +Figures, +Slots, -Sum
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../engine/bitsets').
:- use_module('../../engine/shapes').
:- use_module('../grid').
:- use_module('../problem').
:- use_module(domains).

/** <module> Time in the days, weeks or months that a planner would count

A _scale_ measures sets of slots in one of these periods, by the first days of a
period that they hold. Holidays make some weeks short, so a count in weeks can
prove what one in days can't. It leaves out the practicals that don't go by weeks.
*/

%!  grid_scales(+Grid, -Scales) is det.
%
%   The scales that are worth a count. The first one leaves out no practical.

grid_scales(Grid, Scales) :-
    grid_problem(Grid, Problem),
    findall(Period, ( problem_practical(Problem, _, Each), period(Each, Period, _) ), All),
    sort(All, Used),
    (   Used = [_] -> Periods = Used ; sort([days|Used], Periods) ),
    maplist(grid_scale(Grid), Periods, Scales).

period(Practical, Period, N) :-
    practical_length(Practical, Length),
    Length =.. [Period, N].

%!  grid_scale(+Grid, +Period, -Scale) is det.

grid_scale(Grid, Period, Scale) :-
    Scale = scale(Period, Grid, Firsts, Lengths),
    grid_problem(Grid, Problem),
    first_days(Period, Problem, Firsts),
    problem_practicals(Problem, Practicals),
    maplist(lengths(Scale), Practicals, ByPractical),
    Lengths =.. [lengths|ByPractical].

first_days(days, _, -1).
first_days(weeks, Problem, Firsts) :- problem_weeks(Problem, Days), values_bits(Days, Firsts).
first_days(months, Problem, Firsts) :- problem_months(Problem, Days), values_bits(Days, Firsts).

lengths(Scale, Practical, Lengths) :-
    Scale = scale(Period, Grid, _, _),
    (   period(Practical, Period, N)
    ->  Lengths = [N-(-1)]
    ;   Period == days
    ->  practical_id(Practical, P),
        practical_spans(Grid, P, Spans),
        span_extents(Scale, -1, Spans, Lengths)
    ;   Lengths = []
    ).

span_extents(Scale, Slots, Spans, Extents) :-
    maplist(span_extent(Scale, Slots), Spans, Pairs),
    key_sets(Pairs, Extents).

span_extent(Scale, Slots, From-To, Extent-From) :-
    Within is Slots /\ ((1 << To) - (1 << From)),
    extent(Scale, Within, Extent).

%!  scale_period(+Scale, -Period) is det.
%!  scale_lengths(+Scale, +P, -Lengths) is semidet.
%
%   Lengths is like P's shape (shapes.pl), but on this scale. Fails if P is left out.

scale_period(scale(Period, _, _, _), Period).

scale_lengths(scale(_, _, _, All), P, Lengths) :-
    arg(P, All, Lengths),
    Lengths \== [].

%!  extent(+Scale, +Slots, -Extent) is det.

extent(scale(_, Grid, Firsts, _), Slots, Extent) :-
    slots_days(Grid, Slots, Days),
    Extent is popcount(Days /\ Firsts).

%!  domain_extents(+Scale, +Domain, +Slots, -Extents) is semidet.
%
%   How much of the Slots one unit can take, in ascending order.

domain_extents(Scale, Domain, Slots, Extents) :-
    Domain = domain(P, _, _, _, Starts, _, Shape),
    scale_lengths(Scale, P, Whole),
    domain_cover(Domain, Cover),
    (   Cover /\ \Slots =:= 0
    ->  Lengths = Whole
    ;   starts_spans(Shape, Starts, Spans),
        span_extents(Scale, Slots, Spans, Lengths)
    ),
    starts_lengths(Lengths, Starts, Extents).

%!  sum_over_time(+Scale, +Figures, +Slots, -Sum) is det.
%
%   Figures has a number for each slot. Sum adds up those of Slots, times their extents.

sum_over_time(Scale, Figures, Slots, Sum) :-
    clumped(Figures, Runs),
    foldl(add_run(Scale, Slots), Runs, 0-0, _-Sum).

add_run(Scale, Slots, Figure-Length, From-Sum0, To-Sum) :-
    To is From + Length,
    span_extent(Scale, Slots, From-To, Extent-_),
    Sum is Sum0 + Figure * Extent.
