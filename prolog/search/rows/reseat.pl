:- module(reseat,
          [ seat_all/3,                 % +Roster, +Care, -Outcome
            seat_each/4,                % +Roster, +Care, +Students, -Outcome
            reseat/4,                   % +Roster, +Student, +Scope, +Care
            fault_holds/1,              % +Fault
            suspect/4                   % +Roster, +Fault, -Student, -Focus
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(cells).
:- use_module(choices).
:- use_module(dice).
:- use_module(knobs).
:- use_module(roster).
:- use_module(start_rules).
:- use_module(students).
:- use_module(syllabus).

/** <module> The one move of the row search: give a group a cheaper row
*/

%!  seat_all(+Roster, +Care, -Outcome) is det.
%!  seat_each(+Roster, +Care, +Students, -Outcome) is det.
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
    seat_each(Roster, Care, Queue, Outcome).

cohort_size(cohort(Groups, _), Size) :-
    length(Groups, Size).

members(Students, cohort(Groups, _), Queue, Tail) :-
    foldl(member_of(Students), Groups, Queue, Tail).

member_of(Students, G, [Student|Tail], Tail) :-
    arg(G, Students, Student).

seat_each(Roster, Care, Students, Outcome) :-
    seat_each(Students, none, Roster, Care, Outcome).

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
    knob(slack, Slack),
    Limit is Price + Slack,
    search_row(Roster, Student, Kept, Limit, Care, Found),
    (   Found = row(_, Row) -> true ; Row = Known ).

%!  reseat(+Roster, +Student, +Scope, +Care) is det.
%
%   Scope is `whole`, or part(Size, Focus) to keep all but Size of the row's
%   units. Those that collide with a choice in the list Focus are among them.

reseat(Roster, Student, Scope, Care) :-
    student_row(Student, Old),
    kept(Scope, Roster, Old, Kept),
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

kept(whole, _, _, []).
kept(part(Size, Focus), Roster, Row, Kept) :-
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
    choice(Choices, Id, choice(_, P, From, To, _)),
    (   member(choice(_, Q, Start, End, _), Wanted),
        ( Q =:= P ; Start < To, From < End )
    ->  Distance = -1
    ;   roll(Dice, 64, Lot),
        Distance is Lot + Together * 32 * abs(Index - Centre)
    ).

%!  fault_holds(+Fault) is semidet.

fault_holds(over(Cell)) =>
    cell_load(Cell, Load), cell_high(Cell, High), Load > High.
fault_holds(under(Cell)) =>
    cell_load(Cell, Load), cell_low(Cell, Low), Load < Low.
fault_holds(Fault) =>
    start_fault_holds(Fault).

%!  suspect(+Roster, +Fault, -Student, -Focus) is semidet.
%
%   A group that might mend the fault, by giving up or by taking the choice in Focus.

suspect(Roster, under(Cell), Student, Focus) =>
    cell_charged(Cell, Ids),
    holders(Roster, Ids, Inside),
    roster_students(Roster, Students),
    compound_name_arity(Students, _, Count),
    Outside is (2 << Count) - 2 - Inside,
    knob(recruits, N),
    findall(Loss-(G-Id), ( between(1, N, _), recruit(Roster, Outside, Ids, G, Id, Loss) ), Recruits),
    keysort(Recruits, [_-(Best-Wanted)|_]),
    arg(Best, Students, Student),
    Focus = [Wanted].
suspect(Roster, Fault, Student, Focus) =>
    roster_dice(Roster, Dice),
    (   Fault = over(Cell) -> cell_charged(Cell, Ids) ; start_fault_choices(Fault, Dice, Ids) ),
    holders(Roster, Ids, Inside),
    roster_students(Roster, Students),
    (   pick_bit(Dice, Inside, G)
    ->  arg(G, Students, Student),
        student_row(Student, Row),
        intersection(Row, Ids, Focus)
    ;   compound_name_arguments(Students, _, Everyone),
        pick(Dice, Everyone, Student),
        Focus = []
    ).

% Loss is roughly what it would cost if some group G from outside took the choice Id.
recruit(Roster, Outside, Ids, G, Id, Loss) :-
    roster_dice(Roster, Dice),
    pick_bit(Dice, Outside, G),
    pick(Dice, Ids, Id),
    roster_students(Roster, Students),
    arg(G, Students, student(_, Syllabus, Row, Factor)),
    syllabus_entry(Syllabus, Id, entry(_, _, _, Cost, _)),
    roster_choices(Roster, Choices),
    choice(Choices, Id, Wanted),
    roster_covers(Roster, Covers),
    Own is Factor * Cost,
    foldl(add_loss(Choices, Covers, Wanted), Row, Own, Loss).

add_loss(Choices, Covers, choice(_, Q, Start, End, _), Id, Loss0, Loss) :-
    choice(Choices, Id, choice(_, P, From, To, _)),
    (   ( Q =:= P ; Start < To, From < End )
    ->  arg(Id, Covers, Cells),
        foldl(add_need, Cells, Loss0, Loss)
    ;   Loss = Loss0
    ).

add_need(cell(Load, _, Low, _, _, Under, _, _, _), Loss0, Loss) :-
    (   Load =< Low -> Loss is Loss0 + Under ; Loss = Loss0 ).
