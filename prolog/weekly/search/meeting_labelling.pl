:- module(meeting_labelling,
          [ new_labelling/4,            % +Grid, +Counter, +Hints, -Labelling
            labelling_try/5,            % +Labelling, +Meetings, +Index, +Options, -Outcome
            set_hints_of_labelling/3,
            model_places/2              % +Model, -Places
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(clpfd)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module('../../engine/bitsets').
:- use_module('../../engine/labelling').
:- use_module('../../engine/propagators/fd_bits').
:- use_module('../../engine/rng').
:- use_module('../model/model_meetings').
:- use_module('../model/weekly_model').
:- use_module('../weekly_grid').

/** <module> Fail-limited labelling of meetings, with changing heuristics

A meeting gets its weeks, its start and then its room. The next meeting is the one with the
fewest starts for its length, divided by how often its class has failed in any try (dom/wdeg).
A heuristic says which start is tried first: the `first`, the `last`, or at an `edge` of the
domain, where the meeting touches a neighbour. Before all these come the `hints`, an assoc
from a class to places that it should try.
*/

:- record labelling(counter, failures, hints, heuristic, rng).

heuristics([edge, first, last]).

%!  new_labelling(+Grid, +Counter, +Hints, -Labelling) is det.
%
%   Hints lists K-Places.

new_labelling(Grid, Counter, Pairs, labelling(Counter, Failures, Hints, _, _)) :-
    findall(1, grid_class(Grid, _, _), Ones),
    compound_name_arguments(Failures, failures, Ones),
    list_to_assoc(Pairs, Hints).

%!  labelling_try(+Labelling, +Meetings, +Index, +Options, -Outcome) is det.
%
%   The Index-th try to place the Meetings, as for restart_setting/6 and fail_limited/4.

labelling_try(labelling(Counter, Failures, Hints, _, _), Meetings, Index, Options, Outcome) :-
    heuristics(Heuristics),
    restart_setting(Heuristics, Options, Index, _, Heuristic, [backtracks(Allowed), seed(Seed)]),
    new_rng(Seed, Rng),
    shuffle(Rng, Meetings, Shuffled),
    counted(Counter, Before),
    Limit is Before + Allowed,
    fail_limited(Counter, Limit,
                 place_all(Shuffled, labelling(Counter, Failures, Hints, Heuristic, Rng)),
                 Outcome).

place_all(Meetings, Labelling) :-
    exclude(is_placed, Meetings, Open),
    (   Open == []
    ->  true
    ;   map_list_to_pairs(freedom(Labelling), Open, Pairs),
        keysort(Pairs, [_-Meeting|_]),
        place(Meeting, Labelling),
        place_all(Open, Labelling)
    ).

freedom(Labelling, Meeting, Freedom) :-
    meeting_start(Meeting, Start),
    bits(Start, Starts),
    meeting_class(Meeting, Class),
    class_id(Class, K),
    class_length(Class, Length),
    labelling_failures(Labelling, Failures),
    arg(K, Failures, Count),
    Freedom is popcount(Starts) / (1.0 * Length * Count).

% After a backtrack, another meeting may have become the most urgent.
place(Meeting, Labelling) :-
    Meeting = meeting(_, Start, _, Room, Weeks, _, _),
    (   member(Field-Var, [weeks-Weeks, start-Start, room-Room]), var(Var)
    ->  value(Field, Var, Meeting, Labelling, Value),
        labelling_counter(Labelling, Counter),
        decide(Counter,
               ( Var = Value, place(Meeting, Labelling) ),
               ( count_failure(Labelling, Meeting), Var #\= Value ))
    ;   true
    ).

count_failure(Labelling, Meeting) :-
    meeting_class(Meeting, Class),
    class_id(Class, K),
    labelling_failures(Labelling, Failures),
    arg(K, Failures, Count),
    More is Count + 1,
    nb_setarg(K, Failures, More).

value(Field, Var, Meeting, Labelling, Value) :-
    bits(Var, Domain),
    Labelling = labelling(_, _, Hints, Heuristic, Rng),
    meeting_class(Meeting, Class),
    class_id(Class, K),
    (   get_assoc(K, Hints, Places),
        member(Place, Places),
        hinted(Field, Meeting, Place, Hinted),
        getbit(Domain, Hinted) =:= 1
    ->  Value = Hinted
    ;   unhinted(Field, Heuristic, Rng, Class, Domain, Value)
    ).

hinted(weeks, _, place(_, _, _, _, Weeks), Index) :-
    nonvar(Weeks),
    Weeks = weeks(Index, _).
hinted(start, _, place(Time, _, _, _, _), Time).
hinted(room, Meeting, place(Time, _, R, _, _), R) :-
    meeting_start(Meeting, Time).

unhinted(weeks, _, Rng, _, Domain, Index) :-
    pick_bit(Rng, Domain, Index).
unhinted(start, Heuristic, Rng, _, Domain, Time) :-
    start(Heuristic, Rng, Domain, Time).
unhinted(room, _, _, Class, Domain, R) :-
    class_venues(Class, Venues),
    once(( member(venue(R, _, _), Venues), getbit(Domain, R) =:= 1 )).

start(first, _, Domain, Time) :-
    Time is lsb(Domain).
start(last, _, Domain, Time) :-
    Time is msb(Domain).
start(edge, Rng, Domain, Time) :-
    run_edges(Domain, Edges),
    pick_bit(Rng, Edges, Time).

%!  model_places(+Model, -Places) is det.
%
%   All meetings are placed. If the model has all classes, they are in the order of the tasks.

model_places(Model, Places) :-
    model_meetings(Model, Meetings),
    maplist(placed_at, Meetings, Places).
