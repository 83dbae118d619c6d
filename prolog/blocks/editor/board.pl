:- module(board,
          [ units_board/3,              % +Problem, +Units, -Board
            put_unit/3,                 % +Unit, +Board0, -Board
            board_problem/2,
            board_row/3,                % +Board, ?G, -Units
            board_column/3,             % +Board, +P, -Units
            board_open/3,               % +Board, ?G, ?P
            board_place/5,              % +Board, +P, ?Site, ?Start, ?End
            owner_practical/3,          % +Board, +Owner, ?P
            owner_units/3,              % +Board, +Owner, -Units
            load_runs/4                 % +Units, +Start, +End, -Runs
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module('../problem').
:- use_module('../spans').

/** <module> An unfinished timetable, indexed by group and by practical

The units on a board are in days and fit the calendar, but may break any rule.
A group has at most one unit of a practical, and only of those that it may
take. A unit is _open_ if it is not on the board but the group must take it,
or may take it from a pool that it has not yet filled.
*/

:- record board(problem, spans, courses, rows, columns, open).

%!  units_board(+Problem, +Units, -Board) is det.

units_board(Problem, Units, Board) :-
    Board = board(Problem, Spans, Courses, Rows, Columns, Open),
    problem_practicals(Problem, Practicals),
    maplist(calendar_spans(Problem), Practicals, SpanLists),
    Spans =.. [spans|SpanLists],
    findall(G-P, takes(Practicals, G, P), Taken),
    grouped(Taken, Courses),
    map_list_to_pairs(arg(1), Units, ByGroup),
    grouped(ByGroup, Rows),
    map_list_to_pairs(arg(2), Units, ByPractical),
    grouped(ByPractical, Columns),
    assoc_to_keys(Courses, Groups),
    empty_assoc(None),
    foldl(note_open(Board), Groups, None, Open).

takes(Practicals, G, P) :-
    member(Practical, Practicals),
    practical_id(Practical, P),
    practical_groups(Practical, Groups),
    member(G, Groups).

grouped(Pairs, Assoc) :-
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    ord_list_to_assoc(Groups, Assoc).

listed(Key, Assoc, List) :-
    (   get_assoc(Key, Assoc, Found) -> List = Found ; List = [] ).

%!  put_unit(+Unit, +Board0, -Board) is det.

put_unit(Unit, board(Problem, Spans, Courses, Rows0, Columns0, Open0), Board) :-
    Board = board(Problem, Spans, Courses, Rows, Columns, Open),
    Unit = unit(G, P, _, _, _),
    add_under(G, Unit, Rows0, Rows),
    add_under(P, Unit, Columns0, Columns),
    note_open(Board, G, Open0, Open).

add_under(Key, Unit, Assoc0, Assoc) :-
    listed(Key, Assoc0, Units),
    put_assoc(Key, Assoc0, [Unit|Units], Assoc).

% Only groups with an open unit have an entry, so that "none is open" is quick.
note_open(Board, G, Open0, Open) :-
    board_problem(Board, Problem),
    problem_pools(Problem, Pools),
    board_courses(Board, Courses),
    listed(G, Courses, All),
    board_row(Board, G, Row),
    maplist(arg(2), Row, Placed),
    exclude(settled(Pools, G, Placed), All, Ps),
    (   Ps \== [] -> put_assoc(G, Open0, Ps, Open)
    ;   del_assoc(G, Open0, _, Fewer) -> Open = Fewer
    ;   Open = Open0
    ).

settled(_, _, Placed, P) :-
    memberchk(P, Placed).
settled(Pools, G, Placed, P) :-
    member(pool(_, _, Ps, Takes), Pools),
    memberchk(P, Ps),
    nth1(G, Takes, Wanted),
    intersection(Placed, Ps, Chosen),
    length(Chosen, Count),
    Count >= Wanted.

%!  board_row(+Board, ?G, -Units) is nondet.
%!  board_column(+Board, +P, -Units) is det.
%
%   The units of a group, and of a practical. Det if G is given.

board_row(Board, G, Units) :-
    board_rows(Board, Rows),
    (   var(G) -> gen_assoc(G, Rows, Units) ; listed(G, Rows, Units) ).

board_column(Board, P, Units) :-
    board_columns(Board, Columns),
    listed(P, Columns, Units).

%!  board_open(+Board, ?G, ?P) is nondet.

board_open(Board, G, P) :-
    board_open(Board, Open),
    gen_assoc(G, Open, Ps),
    member(P, Ps).

%!  board_place(+Board, +P, ?Site, ?Start, ?End) is nondet.
%
%   The calendar and P's sites have this place, whatever the rules say.

board_place(Board, P, Site, Start, End) :-
    board_problem(Board, Problem),
    problem_practical(Problem, P, Practical),
    board_spans(Board, Spans),
    arg(P, Spans, Own),
    member(Start-End, Own),
    (   practical_sites(Practical, [])
    ->  Site = 0
    ;   practical_sites(Practical, Sites),
        member(Site, Sites)
    ).

%!  owner_practical(+Board, +Owner, ?P) is nondet.
%!  owner_units(+Board, +Owner, -Units) is det.
%
%   The practicals, and the units, that count towards an owner's load.

owner_practical(_, practical(P), P).
owner_practical(_, ward(P, _), P).
owner_practical(Board, resource(R), P) :-
    board_problem(Board, Problem),
    problem_practical(Problem, P, Practical),
    practical_uses(Practical, Resources),
    memberchk(R, Resources).

owner_units(Board, Owner, Units) :-
    findall(P, owner_practical(Board, Owner, P), Ps),
    maplist(board_column(Board), Ps, Columns),
    append(Columns, All),
    (   Owner = ward(_, Site) -> include(at_site(Site), All, Units) ; Units = All ).

at_site(Site, unit(_, _, Site, _, _)).

%!  load_runs(+Units, +Start, +End, -Runs) is det.
%
%   Runs cover the days Start..End, each run(From, To, Load) as long as can be.

load_runs(Units, Start, End, Runs) :-
    foldl(load_steps(Start, End), Units, Steps, []),
    keysort(Steps, Sorted),
    sweep(Sorted, Start, 0, End, Pieces),
    join_runs(Pieces, Runs).

load_steps(Start, End, unit(_, _, _, First, Last), Steps0, Steps) :-
    From is max(Start, First),
    To is min(End, Last),
    (   From < To -> Steps0 = [From-1, To-(-1)|Steps] ; Steps0 = Steps ).

sweep([], Day, Load, End, Runs) :-
    (   Day < End -> Runs = [run(Day, End, Load)] ; Runs = [] ).
sweep([Next-Step|Steps], Day, Load0, End, Runs0) :-
    (   Day < Next -> Runs0 = [run(Day, Next, Load0)|Runs] ; Runs0 = Runs ),
    Load is Load0 + Step,
    sweep(Steps, Next, Load, End, Runs).

join_runs([run(From, _, Load), run(_, To, Load)|Pieces], Runs) =>
    join_runs([run(From, To, Load)|Pieces], Runs).
join_runs([Run|Pieces], Runs) =>
    Runs = [Run|Later],
    join_runs(Pieces, Later).
join_runs([], Runs) =>
    Runs = [].
