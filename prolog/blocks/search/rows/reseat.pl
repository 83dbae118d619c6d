:- module(reseat,
          [ seat_all/3,                 % +Roster, +Care, -Outcome
            reseat/5                    % +Roster, +Student, +Size, +Focus, +Care
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../../engine/rng').
:- use_module(choices).
:- use_module(roster).
:- use_module(students).

/** <module> The one move of the row search: give a group a cheaper row

Care is care(Margin, Urge, Budget): see menu.pl and cheapest.pl.
*/

%!  seat_all(+Roster, +Care, -Outcome) is det.
%
%   Give groups their first rows. Outcome is `seated`, `infeasible` if one of
%   them has no row at all, or `gave_up`.

seat_all(Roster, Care, Outcome) :-
    roster_cohorts(Roster, Cohorts),
    roster_students(Roster, Students),
    % Those who are like few others tend to have the fewest rows.
    map_list_to_pairs(cohort_size, Cohorts, Sized),
    keysort(Sized, Sorted),
    pairs_values(Sorted, Ordered),
    foldl(members(Students), Ordered, Queue, []),
    seat_each(Queue, none, Roster, Care, Outcome).

cohort_size(cohort(Groups, _), Size) :-
    length(Groups, Size).

members(Students, cohort(Groups, _), Queue, Tail) :-
    foldl(member_of(Students), Groups, Queue, Tail).

member_of(Students, G, [Student|Tail], Tail) :-
    arg(G, Students, Student).

seat_each([], _, _, _, seated).
seat_each([Student|Students], Before, Roster, Care, Outcome) :-
    update_prices(Roster),
    first_row(Roster, Student, Before, Care, Found),
    (   Found = row(_, Row)
    ->  put_row(Roster, Student, Row),
        seat_each(Students, Student, Roster, Care, Outcome)
    ;   Found == none
    ->  Outcome = infeasible
    ;   Outcome = gave_up
    ).

% The row of a group that is alike bounds the search, and serves if it finds no better.
first_row(Roster, Student, Before, Care, Found) :-
    (   Before \== none,
        student_syllabus(Student, Syllabus),
        student_syllabus(Before, Same),
        same_term(Syllabus, Same)
    ->  student_row(Before, Known),
        cheaper_row(Roster, Student, Known, [], Care, Row),
        Found = row(_, Row)
    ;   any_row(Roster, Student, Care, 3, Found)
    ).

any_row(Roster, Student, care(Margin, Urge, Budget), Tries, Found) :-
    search_row(Roster, Student, [], 0x100000000000000, care(Margin, Urge, Budget), Found0),
    (   Found0 == gave_up, Tries > 0
    ->  Left is Tries - 1,
        More is Budget * 4,
        any_row(Roster, Student, care(Margin, Urge, More), Left, Found)
    ;   Found = Found0
    ).

cheaper_row(Roster, Student, Known, Kept, Care, Row) :-
    row_price(Roster, Student, Known, Price),
    % An equally cheap row will do: the search must be able to drift.
    Limit is Price + 1,
    search_row(Roster, Student, Kept, Limit, Care, Found),
    (   Found = row(_, Row) -> true ; Row = Known ).

%!  reseat(+Roster, +Student, +Size, +Focus, +Care) is det.
%
%   Search again for Size of the row's units, and keep the others. Those that
%   collide with a choice in the list Focus are among them.

reseat(Roster, Student, Size, Focus, Care) :-
    student_row(Student, Old),
    kept(Size, Focus, Roster, Old, Kept),
    less_kept(Old, Kept, Freed),
    lift_choices(Roster, Student, Freed),
    update_prices(Roster),
    cheaper_row(Roster, Student, Old, Kept, Care, Row),
    less_kept(Row, Kept, Taken),
    put_choices(Roster, Student, Taken, Row).

less_kept(Row, [], Row) :-
    !.
less_kept([Id|Row], Kept0, Others) :-
    (   Kept0 = [Id|Kept] -> Others = More ; Kept = Kept0, Others = [Id|More] ),
    less_kept(Row, Kept, More).

kept(Size, Focus, Roster, Row, Kept) :-
    roster_choices(Roster, Choices),
    roster_dice(Roster, Dice),
    length(Row, Length),
    (   Length =< Size
    ->  Kept = []
    ;   maplist(choice(Choices), Focus, Wanted),
        roll(Dice, 2, Together),
        roll(Dice, Length, Centre),
        foldl(distance(Choices, Dice, Wanted, Together, Centre), Row, Keyed, 0, _),
        keysort(Keyed, Sorted),
        length(Freed, Size),
        append(Freed, Others, Sorted),
        pairs_values(Others, Timed),
        keysort(Timed, InOrder),
        pairs_values(InOrder, Kept)
    ).

% Half of the time the freed units are neighbours, so that they can change length and site.
distance(Choices, Dice, Wanted, Together, Centre, Id, Distance-(Index-Id), Index, Next) :-
    Next is Index + 1,
    choice(Choices, Id, Choice),
    (   member(Other, Wanted), collide(Choice, Other)
    ->  Distance = -1
    ;   roll(Dice, 64, Lot),
        Distance is Lot + Together * 32 * abs(Index - Centre)
    ).
