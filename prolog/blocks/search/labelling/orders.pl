:- module(orders,
          [ ordered_units/3,            % +Order, +Model, -Units
            next_unit/5,                % +Order, +Conflicts, +Units, -Unit, -Rest
            no_conflicts/2,             % +Model, -Conflicts
            add_conflict/2,             % +Conflicts, +Unit
            best_value/6,               % +Values, +Seed, +Model, +Unit, +Field, -Value
            tie_break/3                 % +Seed, +Term, -Number
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../../engine/bitsets').
:- use_module('../../../engine/propagators/fd_bits').
:- use_module('../../../engine/tally').
:- use_module('../../grid').
:- use_module('../../model/gains').
:- use_module('../../model/model_units').
:- use_module('../../problem').

/** <module> Which unit comes next, and which value it tries first

Orders of units:

  - practical: by priority, then by group. This is the paper's.
  - group: by group, then by priority.
  - domain: the unit with the fewest starts left (first-fail).
  - conflicts: the same, with the number divided by how often decisions on the
    unit's group and practical have been undone (after dom/wdeg).

Orders of values:

  - smallest: the earliest start, the lowest number.
  - emptiest: the value with the most spare places.

Either way an option that keeps a previous unit, or earns more, comes first.
Once all starts of a practical are known, a unit's first number is the rank of its start.
*/

%!  ordered_units(+Order, +Model, -Units) is det.

ordered_units(Order, Model, Units) :-
    model_grid(Model, Grid),
    grid_problem(Grid, Problem),
    model_units(Model, All),
    map_list_to_pairs(rank(Order, Problem), All, Ranked),
    keysort(Ranked, Sorted),
    pairs_values(Sorted, Units).

rank(Order, Problem, Unit, Rank) :-
    unit_group(Unit, G),
    unit_practical(Unit, P),
    problem_practical(Problem, P, Practical),
    practical_priority(Practical, Priority),
    (   Order == group -> Rank = rank(G, Priority, P) ; Rank = rank(Priority, P, G) ).

%!  next_unit(+Order, +Conflicts, +Units, -Unit, -Rest) is det.

next_unit(Order, Conflicts, [First|Units], Unit, Rest) :-
    (   memberchk(Order, [practical, group])
    ->  Unit = First, Rest = Units
    ;   (   Order == domain -> Weights = none ; Weights = Conflicts ),
        freedom(Weights, First, Freedom),
        least_free(Units, Weights, Freedom, First, Unit),
        without(Unit, [First|Units], Rest)
    ).

least_free([], _, _, Unit, Unit).
least_free([Other|Units], Weights, Least, Unit0, Unit) :-
    (   Least =:= 0
    ->  Unit = Unit0
    ;   freedom(Weights, Other, Freedom),
        Freedom < Least
    ->  least_free(Units, Weights, Freedom, Other, Unit)
    ;   least_free(Units, Weights, Least, Unit0, Unit)
    ).

freedom(Weights, Unit, Freedom) :-
    unit_start(Unit, Start),
    (   integer(Start)
    ->  Freedom = 0
    ;   bits(Start, Starts),
        weight(Weights, Unit, Weight),
        Freedom is popcount(Starts) / Weight
    ).

weight(none, _, 1).
weight(conflicts(ByGroup, ByPractical), Unit, Weight) :-
    unit_group(Unit, G),
    unit_practical(Unit, P),
    arg(G, ByGroup, OfGroup),
    arg(P, ByPractical, OfPractical),
    Weight is OfGroup + OfPractical.

without(Unit, [Other|Units], Rest) :-
    (   same_term(Unit, Other) -> Rest = Units ; Rest = [Other|More], without(Unit, Units, More) ).

%!  no_conflicts(+Model, -Conflicts) is det.
%!  add_conflict(+Conflicts, +Unit) is det.
%
%   Counters that survive backtracking.

no_conflicts(Model, conflicts(ByGroup, ByPractical)) :-
    model_grid(Model, Grid),
    grid_problem(Grid, Problem),
    problem_groups(Problem, Groups),
    problem_practicals(Problem, Practicals),
    maplist(counters, [Groups, Practicals], [ByGroup, ByPractical]).

counters(Things, Counters) :-
    findall(1, member(_, Things), Ones),
    compound_name_arguments(Counters, counters, Ones).

add_conflict(conflicts(ByGroup, ByPractical), Unit) :-
    unit_group(Unit, G),
    unit_practical(Unit, P),
    maplist(count_up, [G, P], [ByGroup, ByPractical]).

count_up(Index, Counters) :-
    arg(Index, Counters, Count0),
    Count is Count0 + 1,
    nb_setarg(Index, Counters, Count).

%!  best_value(+Values, +Seed, +Model, +Unit, +Field, -Value) is det.

best_value(_, _, Model, Unit, number, Value) :-
    rank_of_start(Model, Unit, Value),
    !.
best_value(Values, Seed, Model, Unit, Field, Value) :-
    unit_variable(Field, Unit, Var),
    bits(Var, Domain),
    bits_values(Domain, Candidates),
    costs(Field, Unit, Candidates, Costs),
    crowding(Values, Field, Model, Unit, Candidates, Crowdings),
    unit_group(Unit, G),
    unit_practical(Unit, P),
    (   Values == smallest -> Ties = 0 ; Ties = Seed ),
    maplist(ranked_value(Ties, G-P), Candidates, Costs, Crowdings, Ranked),
    min_member(value(_, _, _, Value), Ranked).

% A start number that is too low fails only when the last unit finds none left.
rank_of_start(Model, Unit, Rank) :-
    unit_practical(Unit, P),
    model_column(Model, P, Column),
    column_units(Column, Units),
    maplist(unit_start, Units, Starts),
    ground(Starts),
    sort(Starts, Different),
    unit_start(Unit, Start),
    nth1(Rank, Different, Start),
    unit_number(Unit, Number),
    bits(Number, Numbers),
    getbit(Numbers, Rank) =:= 1.

ranked_value(Seed, Unit, Value, Cost, Crowding, value(Cost, Crowding, Tie, Value)) :-
    tie_break(Seed, Unit-Value, Tie).

%!  tie_break(+Seed, +Term, -Tie) is det.
%
%   A number that breaks ties: always the same for seed 0, else scattered.

tie_break(0, _, Tie) =>
    Tie = 0.
tie_break(Seed, Term, Tie) =>
    term_hash(Seed-Term, Tie).

% For each candidate, the gains of its best option, negated so that the best sorts first.
costs(Field, Unit, Candidates, Costs) :-
    open_gains(Unit, Gains),
    findall(Value-(Lost-Loss),
            ( member(gain(From, Site, Kept, Points), Gains),
              ( Field == start -> Value = From ; Field == site -> Value = Site ),
              Lost is -Kept,
              Loss is -Points
            ),
            Unordered),
    msort(Unordered, BestFirst),
    maplist(cost_of(BestFirst), Candidates, Costs).

cost_of(BestFirst, Value, Cost) :-
    (   memberchk(Value-Cost, BestFirst) -> true ; Cost = 0-0 ).

crowding(smallest, _, _, _, Candidates, Crowdings) :-
    Crowdings = Candidates.
crowding(emptiest, Field, Model, Unit, Candidates, Crowdings) :-
    unit_practical(Unit, P),
    model_column(Model, P, Column),
    column_units(Column, Units),
    maplist(unit_variable(Field), Units, Vars),
    maplist(bits, Vars, Domains),
    include(single, Domains, Fixed),
    tally(Fixed, Placed),
    tally(Domains, Possible),
    column_counts(Column, Counts),
    (   Field == start, nonvar(Counts)
    ->  maplist(lack_of_places(Counts, Placed, Possible), Candidates, Crowdings)
    ;   maplist(tally_at(Placed), Candidates, Crowdings)
    ).

single(Domain) :-
    popcount(Domain) =:= 1.

% The counts know how many more units a start needs, and how many more it can
% take. Both matter the more, the fewer units could still come.
lack_of_places(Counts, Placed, Possible, From, Crowding) :-
    (   memberchk(count(From, _, Count), Counts)
    ->  bounds(Count, Low, High),
        tally_at(Placed, From, Taken),
        tally_at(Possible, From, Reach),
        Crowding is -1000 * (Low + High - 2 * Taken) // (Reach - Taken)
    ;   Crowding = 0
    ).
