:- module(steering,
          [ spans/2,                    % +Facts, -Spans
            survey/3,                   % +Facts, +Units, -Survey
            places/6,                   % +Facts, +Others, +Pinned, +G, +P, -Places
            swapped/5,                  % +Facts, +Others, +One, +Other, -Units
            room/7,                     % +Facts, +Others, +Pinned, +Placed, +New, +Options, -Outcome
            rest/5                      % +Facts, +Loose, +Decided, +Options, -Outcome
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module('../facts').
:- use_module('../problem').
:- use_module('../spans').
:- use_module(board).
:- use_module(completion).
:- use_module(faults).

/** <module> What a planner asks about an unfinished timetable

Each question takes the facts of a problem, and units in days, which may break
any rule. Only room/7 and rest/5 search; the others answer at once.
*/

%!  spans(+Facts, -Spans) is det.
%
%   For each practical, each span(Start, End) that the calendar has for it.

spans(Facts, Spans) :-
    facts_problem(Facts, Problem),
    problem_practicals(Problem, Practicals),
    maplist(practical_days(Problem), Practicals, Spans).

practical_days(Problem, Practical, Spans) :-
    calendar_spans(Problem, Practical, Pairs),
    findall(span(Start, End), member(Start-End, Pairs), Spans).

%!  survey(+Facts, +Units, -Survey) is det.
%
%   Survey is survey(Faults, Open), with an open(G, P) for each open unit.

survey(Facts, Units, survey(Faults, Open)) :-
    facts_board(Facts, Units, Board),
    board_faults(Board, Faults),
    findall(open(G, P), board_open(Board, G, P), Open).

facts_board(Facts, Units, Board) :-
    facts_problem(Facts, Problem),
    units_board(Problem, Units, Board).

%!  places(+Facts, +Others, +Pinned, +G, +P, -Places) is det.
%
%   Places has a place(Unit, Faults, Least) for each span and site of P.
%   Least is as least_moves/3 gives it, if the Pinned among the Others stay.

places(Facts, Others, Pinned, G, P, Places) :-
    facts_board(Facts, Others, Board),
    findall(Unit, fixed_unit(Board, Unit), Fixed),
    append(Pinned, Fixed, Held),
    findall(Place, place(Board, Held, G, P, Place), Places).

place(Board0, Held, G, P, place(Unit, Faults, Least)) :-
    board_place(Board0, P, Site, Start, End),
    Unit = unit(G, P, Site, Start, End),
    put_unit(Unit, Board0, Board),
    own_faults(Board, [Unit], Faults),
    least_moves(Faults, [Unit|Held], Least).

fixed_unit(Board, Unit) :-
    board_problem(Board, Problem),
    problem_rule(Problem, fixed(G, P, Start, Wanted)),
    board_row(Board, G, Row),
    Unit = unit(G, P, Site, Start, _),
    memberchk(Unit, Row),
    memberchk(Site, [0, Wanted]).

%!  swapped(+Facts, +Others, +One, +Other, -Units) is det.
%
%   Units are the two at each other's time or, if the calendar has no such
%   place for one, []. A unit takes over the other's start or its end,
%   whichever breaks fewer rules and then stays within their days. Units of
%   one practical trade sites too.

swapped(Facts, Others, One, Other, Units) :-
    facts_board(Facts, Others, Board0),
    findall(Count-Reach-Pair,
            ( Pair = [NewOne, NewOther],
              in_place_of(Board0, One, Other, NewOne),
              in_place_of(Board0, Other, One, NewOther),
              foldl(put_unit, Pair, Board0, Board),
              own_faults(Board, Pair, Faults),
              length(Faults, Count),
              reach([One, Other|Pair], Reach)
            ),
            Counted),
    (   keysort(Counted, [_-Best|_]) -> Units = Best ; Units = [] ).

reach(Units, Days) :-
    maplist(arg(4), Units, Starts),
    maplist(arg(5), Units, Ends),
    min_list(Starts, First),
    max_list(Ends, Last),
    Days is Last - First.

in_place_of(Board, unit(G, P, Own, _, _), unit(_, Q, Theirs, From, To), Unit) :-
    Unit = unit(G, P, Site, Start, End),
    (   P == Q -> Site = Theirs ; Site = Own ),
    (   Start = From ; End = To ),
    board_place(Board, P, Site, Start, End).

%!  room(+Facts, +Others, +Pinned, +Placed, +New, +Options, -Outcome) is det.
%
%   Which of the Others must move, so that a whole plan has the New units and
%   the Pinned ones? Those Placed by hand stay if they can, and else those of
%   them that are not directly in the way. Outcome is as for completion/5, but
%   that a plan is given as room(Gone, Come, Fewest). What was open stays open.

room(Facts, Others, Pinned, Placed, New, Options, Outcome) :-
    facts_problem(Facts, Aimed),
    set_aims_of_problem([], Aimed, Problem),
    append(Others, New, Before),
    units_board(Problem, Before, Board),
    append(Pinned, New, Held),
    (   spared(Board, Placed, New, Spared),
        append(Held, Spared, More),
        holding(Problem, Before, More, Options, Tried),
        Tried = solved(Units, _)
    ->  Completed = solved(Units, false)
    ;   holding(Problem, Before, Held, Options, Completed)
    ),
    (   Completed = solved(After, Fewest)
    ->  difference(Board, Before, After, Gone, Come),
        Outcome = room(Gone, Come, Fewest)
    ;   Outcome = Completed
    ).

spared(_, Placed, _, Placed) :-
    Placed \== [].
spared(Board, Placed, New, Spared) :-
    own_faults(Board, New, Faults),
    findall(Unit, ( member(fault(_, Sides, _), Faults), member(Side, Sides), member(Unit, Side) ),
            InTheWay),
    subtract(Placed, InTheWay, Spared),
    Spared \== [],
    Spared \== Placed.

holding(Problem, Units, Held, Options, Outcome) :-
    maplist(sort, [Units, Held], [All, Kept]),
    ord_subtract(All, Kept, Loose),
    completion(Problem, Loose, Held, Options, Outcome).

% In a whole plan, one elective may have taken the place of another.
difference(Board, Before, After, Gone, Come) :-
    maplist(sort, [Before, After], [Old, New]),
    ord_subtract(Old, New, Gone),
    ord_subtract(New, Old, Added),
    (   board_open(Board, _, _) -> include(was_among(Gone), Added, Come) ; Come = Added ).

was_among(Units, unit(G, P, _, _, _)) :-
    memberchk(unit(G, P, _, _, _), Units).

%!  rest(+Facts, +Loose, +Decided, +Options, -Outcome) is det.
%
%   Plan the rest: see completion/5.

rest(Facts, Loose, Decided, Options, Outcome) :-
    facts_problem(Facts, Problem),
    completion(Problem, Loose, Decided, Options, Outcome).
