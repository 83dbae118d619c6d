:- module(steering,
          [ catalogue/2,                % +Facts, -Catalogue
            survey/3,                   % +Facts, +Units, -Survey
            places/6,                   % +Facts, +Others, +Held, +G, +P, -Places
            swapped/5,                  % +Facts, +Others, +One, +Other, -Units
            displaced/7,                % +Facts, +Others, +Pinned, +Placed, +New, +Options, -Out
            rest/5                      % +Facts, +Loose, +Decided, +Options, -Outcome
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module('../facts').
:- use_module('../primitives').
:- use_module('../problem').
:- use_module('../timetable').
:- use_module('../violations').
:- use_module(completion).
:- use_module(draft).
:- use_module(faults).

/** <module> What a planner asks about a draft

Each question takes the facts of a problem, and units in days, which may break
any rule. Only displaced/7 and rest/5 search; the others answer at once. Faults
and lacks are answered as violations, with all the units that are to blame.
*/

%!  catalogue(+Facts, -Catalogue) is det.
%
%   Catalogue is catalogue(Spans, Enrolments). It has a span(P, Start, End) for
%   each that the calendar allows, and an enrolment(Who, P, Max) for each primitive.

catalogue(Facts, catalogue(Spans, Enrolments)) :-
    facts_draft(Facts, [], Draft),
    draft_problem(Draft, Problem),
    findall(span(P, Start, End), practical_span(Draft, P, Start, End), Spans),
    findall(enrolment(Who, P, Max), problem_primitive(Problem, enrolment(_, Who, P, _, Max)),
            Enrolments).

facts_draft(Facts, Units, Draft) :-
    facts_problem(Facts, Problem),
    units_draft(Problem, Units, Draft).

%!  survey(+Facts, +Units, -Survey) is det.
%
%   Survey is survey(Faults, Lacks, Remaining), where Lacks are those of rules,
%   and Remaining says what each group has left to take:
%
%       must(G, P, N)       so many more units of P
%       choose(G, Ps, N)    so many more from a pool, of which Ps are open
%       may(G, P)           P is open
%       instead(G, P)       P would be open if G gave up a unit of another practical

survey(Facts, Units, survey(Broken, OfRules, Remaining)) :-
    facts_draft(Facts, Units, Draft),
    draft_faults(Draft, Faults, Lacks),
    maplist(blamed, Faults, Broken),
    partition(of_frame, Lacks, OfFrame, OfRules),
    findall(Left, remaining(Draft, OfFrame, Left), Remaining).

blamed(Fault, violation(Why, What, Units)) :-
    Fault = fault(violation(Why, What, _), _, _),
    fault_units(Fault, Units).

of_frame(violation(always(_), _, _)).

remaining(_, Lacks, must(G, P, N)) :-
    member(violation(_, enrolment(G, P, Count, least(Least)), _), Lacks),
    N is Least - Count.
remaining(Draft, Lacks, choose(G, Open, N)) :-
    member(violation(_, count(G, selector(Ps, _, _), Count, least(Least)), _), Lacks),
    include(open_practical(Draft, G), Ps, Open),
    N is Least - Count.
remaining(Draft, _, may(G, P)) :-
    open_practical(Draft, G, P).
remaining(Draft, _, instead(G, P)) :-
    alternative(Draft, G, P).

%!  places(+Facts, +Others, +Held, +G, +P, -Places) is det.
%
%   Places has a place(Unit, Faults, Least) for each site and span of P, but for
%   those at which G has P already. Least is as least_moves/3 gives it, if the Held
%   among the Others stay.

places(Facts, Others, Held, G, P, Places) :-
    facts_draft(Facts, Others, Draft),
    group_checks(Draft, G, Checks),
    findall(Start, member(unit(G, P, _, Start, _), Others), Used),
    findall(Place,
            ( practical_site(Draft, P, Site),
              unit_checks(Checks, P, Site, Fewer),
              practical_span(Draft, P, Start, End),
              \+ memberchk(Start, Used),
              place(Draft, Fewer, Held, unit(G, P, Site, Start, End), Place)
            ),
            Places).

place(Draft0, Checks, Held, Unit, place(Unit, Broken, Least)) :-
    put_unit(Unit, Draft0, Draft),
    own_faults(Draft, Checks, Unit, Faults),
    maplist(blamed, Faults, Broken),
    least_moves(Faults, [Unit|Held], Moves),
    (   Moves = stuck(Fault) -> blamed(Fault, Why), Least = stuck(Why) ; Least = Moves ).

% The faults that the New units bring to the draft.
added_faults(Draft0, New, Faults) :-
    foldl(put_unit, New, Draft0, Draft),
    findall(Fault,
            ( member(Unit, New),
              unit_group(Unit, G),
              group_checks(Draft0, G, Checks),
              own_faults(Draft, Checks, Unit, Own),
              member(Fault, Own)
            ),
            Found),
    sort(Found, Faults).

%!  swapped(+Facts, +Others, +One, +Other, -Units) is det.
%
%   Units are the two at each other's time or, if the calendar has no such
%   place for one, []. A unit takes over the other's start or its end,
%   whichever breaks fewer rules and then stays within their days. Units of
%   one practical trade sites too.

swapped(Facts, Others, One, Other, Units) :-
    facts_draft(Facts, Others, Draft),
    findall(Count-Reach-Pair,
            ( Pair = [NewOne, NewOther],
              in_place_of(Draft, One, Other, NewOne),
              in_place_of(Draft, Other, One, NewOther),
              added_faults(Draft, Pair, Faults),
              length(Faults, Count),
              reach([One, Other|Pair], Reach)
            ),
            Counted),
    (   keysort(Counted, [_-Best|_]) -> Units = Best ; Units = [] ).

reach(Units, Days) :-
    maplist(unit_start, Units, Starts),
    maplist(unit_end, Units, Ends),
    min_list(Starts, First),
    max_list(Ends, Last),
    Days is Last - First.

in_place_of(Draft, unit(G, P, Own, _, _), unit(_, Q, Theirs, From, To), Unit) :-
    Unit = unit(G, P, Site, Start, End),
    (   P == Q -> Site = Theirs ; Site = Own ),
    (   Start = From ; End = To ),
    practical_span(Draft, P, Start, End).

%!  displaced(+Facts, +Others, +Pinned, +Placed, +New, +Options, -Outcome) is det.
%
%   Which of the Others must move, so that a whole plan has the New units and
%   the Pinned ones? Those Placed by hand stay if they can, and else those of
%   them that are not directly in the way. Outcome is as for completion/5, but
%   that a plan is given as moved(Gone, Come, Fewest, Whole). Whole is `true` if
%   no group had units left that it must take.

displaced(Facts, Others, Pinned, Placed, New, Options, Outcome) :-
    facts_problem(Facts, Aimed),
    set_aims_of_problem([], Aimed, Problem),
    append(Others, New, Before),
    append(Pinned, New, Held),
    (   spared(Problem, Others, Placed, New, Spared),
        append(Held, Spared, More),
        holding(Problem, Before, More, Options, Tried),
        memberchk(Tried-Completed,
                  [solved(Units, _, _)-solved(Units, false, none), stopped-stopped])
    ->  true
    ;   holding(Problem, Before, Held, Options, Completed)
    ),
    (   Completed = solved(After, Fewest, _)
    ->  maplist(sort, [Before, After], [Old, Planned]),
        ord_subtract(Old, Planned, Gone),
        ord_subtract(Planned, Old, Come),
        (   unfinished(Problem, Before) -> Whole = false ; Whole = true ),
        Outcome = moved(Gone, Come, Fewest, Whole)
    ;   Outcome = Completed
    ).

spared(_, _, Placed, _, Placed) :-
    Placed \== [].
spared(Problem, Others, Placed, New, Spared) :-
    Placed \== [],
    units_draft(Problem, Others, Draft),
    added_faults(Draft, New, Faults),
    findall(Unit, ( member(fault(_, Parts, _), Faults), member(_-Part, Parts), member(Unit, Part) ),
            InTheWay),
    subtract(Placed, InTheWay, Spared),
    Spared \== [],
    Spared \== Placed.

holding(Problem, Units, Held, Options, Outcome) :-
    maplist(sort, [Units, Held], [All, Kept]),
    ord_subtract(All, Kept, Loose),
    completion(Problem, Loose, Held, Options, Outcome).

unfinished(Problem, Units) :-
    units_timetable(Problem, Units, Timetable),
    problem_primitive(Problem, Primitive),
    primitive_why(Primitive, always(_)),
    violation(Timetable, Primitive, all, violation(_, What, _)),
    ( What = enrolment(_, _, _, least(_)) ; What = count(_, _, _, least(_)) ).

%!  rest(+Facts, +Loose, +Decided, +Options, -Outcome) is det.
%
%   Plan the rest: see completion/5.

rest(Facts, Loose, Decided, Options, Outcome) :-
    facts_problem(Facts, Problem),
    completion(Problem, Loose, Decided, Options, Outcome).
