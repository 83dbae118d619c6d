:- module(annealing,
          [ new_annealer/3,             % +Ejection, -Annealer, -Cost
            anneal/6                    % +Annealer, +Sweeps, :Elapsed, :Report, +Cost0, -Cost
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module('../../engine/rng').
:- use_module('../weekly_costs').
:- use_module('../weekly_grid').
:- use_module('../weekly_problem').
:- use_module(ejection).
:- use_module(neighbourhood).
:- use_module(occupancy).

/** <module> Simulated annealing of a weekly timetable

A _sweep_ tries as many steps (neighbourhood.pl) as there are tasks. A step may raise the
cost by a slack that is drawn at random, and whose mean is the temperature. That falls
geometrically from `hot`, where what a typical task has at stake hardly matters, to `cold`,
where the smallest weight does.
*/

:- meta_predicate anneal(+, +, 1, 2, +, -).
:- record annealer(neighbourhood, occupancy, rng, count, hot, cold).

%!  new_annealer(+Ejection, -Annealer, -Cost) is det.

new_annealer(Ejection, annealer(Neighbourhood, Occupancy, Rng, Count, Hot, Cold), Cost) :-
    new_neighbourhood(Ejection, Neighbourhood, Cost),
    ejection_occupancy(Ejection, Occupancy),
    ejection_rng(Ejection, Rng),
    occupancy_grid(Occupancy, Grid),
    grid_meeting_count(Grid, Count),
    temperatures(Grid, Count, Hot, Cold).

temperatures(Grid, Count, Hot, Cold) :-
    grid_problem(Grid, Problem),
    problem_aims(Problem, Aims),
    findall(Weight, ( member(Aim, Aims), weight(Aim, Weight), Weight > 0 ), Weights),
    (   min_list(Weights, Least)
    ->  findall(Stake, stake(Grid, Stake), Stakes),
        sum_list(Stakes, Sum),
        max_list(Weights, Most),
        Hot is max(Most / 3, Sum / max(1, Count)),
        Cold is Least / 7
    ;   Hot = 0, Cold = 0
    ).

weight(aim(_, Weight), Weight).
weight(wish(_, _, _, _, _, Points), Weight) :-
    Weight is abs(Points).

% What the groups of a class stand to lose by its meetings.
stake(Grid, Stake) :-
    day_weights(Grid, weights(Gaps, Isolated, Days)),
    grid_class(Grid, _, Class),
    class_fact(Class, class(_, _, Groups, _, _, _)),
    length(Groups, Size),
    class_count(Class, Count),
    class_length(Class, Length),
    Stake is Count * Size * (Gaps * Length / 2 + Isolated + Days / 2).

%!  anneal(+Annealer, +Sweeps, :Elapsed, :Report, +Cost0, -Cost) is det.
%
%   Cool down once, in so many Sweeps, or sooner if Elapsed(Share) says that a greater
%   share of the time has gone. After each sweep, Report(Cost, Go) says `on` or `stop`.

anneal(Annealer, Sweeps, Elapsed, Report, Cost0, Cost) :-
    sweeps(0, cooling(Annealer, Sweeps, Elapsed, Report), Cost0, Cost).

sweeps(Done, Cooling, Cost0, Cost) :-
    Cooling = cooling(Annealer, Sweeps, Elapsed, Report),
    call(Elapsed, OfTime),
    Share is max(OfTime, Done / Sweeps),
    (   Share < 1
    ->  sweep(Annealer, Share, Cost0, Cost1),
        call(Report, Cost1, Go),
        Next is Done + 1,
        (   Go == on -> sweeps(Next, Cooling, Cost1, Cost) ; Cost = Cost1 )
    ;   Cost = Cost0
    ).

% Only a chain can bring a task back to its home, so each task that is away starts some.
sweep(annealer(Neighbourhood, Occupancy, Rng, Count, Hot, Cold), Share, Cost0, Cost) :-
    (   Hot == 0
    ->  Temperature = 0, Cost1 = Cost0
    ;   Temperature is Hot * (Cold / Hot) ** Share,
        steps(Count, Neighbourhood, Rng, Count, Temperature, Cost0, Cost1)
    ),
    findall(Id, is_away(Occupancy, Id), Away),
    shuffle(Rng, Away, Shuffled),
    (   Shuffled = [First, Second|_] -> Chosen = [First, Second] ; Chosen = Shuffled ),
    % A chain takes as long as some hundred other steps.
    (   draw(Rng, Count, Number), Number < 32, draw(Rng, Count, Before)
    ->  Any is Before + 1, Ids = [Any|Chosen]
    ;   Ids = Chosen
    ),
    foldl(chain(Neighbourhood, Rng, Temperature), Ids, Cost1, Cost).

is_away(Occupancy, Id) :-
    task(Occupancy, Id, Task),
    task_homes(Task, [_|_]),
    \+ is_at_home(Task).

chain(Neighbourhood, Rng, Temperature, Id, Cost0, Cost) :-
    slack(Rng, Temperature, Slack),
    (   ejection_chain(Neighbourhood, Id, Slack, Change) -> Cost is Cost0 + Change ; Cost = Cost0 ).

slack(Rng, Temperature, Slack) :-
    draw(Rng, 65536, Number),
    Slack is truncate(Temperature * log(65536.0 / (Number + 1))).

steps(Left, Neighbourhood, Rng, Count, Temperature, Cost0, Cost) :-
    (   Left == 0
    ->  Cost = Cost0
    ;   draw(Rng, Count, Before),
        Id is Before + 1,
        slack(Rng, Temperature, Slack),
        (   (   draw(Rng, 3, 0)
            ->  change_room(Neighbourhood, Id, Slack, Change)
            ;   shift_task(Neighbourhood, Id, Slack, Change)
            )
        ->  Cost1 is Cost0 + Change
        ;   Cost1 = Cost0
        ),
        Fewer is Left - 1,
        steps(Fewer, Neighbourhood, Rng, Count, Temperature, Cost1, Cost)
    ).
