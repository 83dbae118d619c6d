:- module(weekly_steering,
          [ broken/3,                   % +Facts, +Meetings, -Violations
            places/6,                   % +Facts, +Meetings, +Lifted, +Held, +Wanted, -Places
            swapped/5,                  % +Facts, +Others, +One, +Other, -Meetings
            displaced/7,                % +Facts, +Others, +Held, +Placed, +New, +Options, -Outcome
            rest/6,                     % +Facts, +Chosen, +Loose, +Decided, +Options, -Outcome
            why_no_rest/5               % +Facts, +Classes, +Decided, +Options, -Conflict
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(ordsets)).
:- use_module('../../engine/bitsets').
:- use_module('../../engine/run').
:- use_module('../weekly_facts').
:- use_module('../weekly_problem').
:- use_module('../weekly_violations').
:- use_module(clearing).
:- use_module(hindrances).
:- use_module(weekly_places).
:- autoload(displacement, [displacement/6]).
:- autoload(weekly_completion, [completion/6, clash/5]).

/** <module> What a planner asks about the draft of a weekly timetable

Each question takes the facts of a problem, and meetings that may break any rule. They lie
within the hours and on their steps, and those of a class have one of its sets of weeks.
*/

%!  broken(+Facts, +Meetings, -Violations) is det.

broken(Facts, Meetings, Violations) :-
    facts_problem(Facts, Problem),
    violations(Problem, Meetings, Violations).

%!  places(+Facts, +Meetings, +Lifted, +Held, +Wanted, -Places) is det.
%
%   As best_places/5, for each of a list of Wanted.

places(Facts, Meetings, Lifted, Held, Wanted, Places) :-
    facts_problem(Facts, Problem),
    numbered_timetable(Problem, Meetings, Timetable),
    maplist(best_places(Timetable, Lifted, Held), Wanted, Lists),
    append(Lists, Places).

%!  swapped(+Facts, +Others, +One, +Other, -Meetings) is det.
%
%   Meetings are the two at each other's time or, if the hours have no such place for one, [].
%   They trade rooms and weeks too, unless that breaks more rules. Of two on one day, the
%   earlier may instead end where the later did.

swapped(Facts, Others, One, Other, Meetings) :-
    facts_problem(Facts, Problem),
    findall(Count-Pair,
            ( traded(Problem, One, Other, Pair),
              maplist(is_possible(Problem, Others), Pair),
              Pair = [NewOne, NewOther],
              NewOne \== NewOther,
              msort(Pair, Sorted),
              \+ msort([One, Other], Sorted),
              demands(Problem, Others, Pair, Demands),
              length(Demands, Count)
            ),
            Counted),
    (   keysort(Counted, [_-Best|_]) -> Meetings = Best ; Meetings = [] ).

traded(Problem, meeting(C1, N1, D1, S1, R1, W1), meeting(C2, N2, D2, S2, R2, W2),
       [meeting(C1, N1, D2, Start1, Room1, Weeks1), meeting(C2, N2, D1, Start2, Room2, Weeks2)]) :-
    problem_course(Problem, C1, course(_, Minutes1, _, _)),
    problem_course(Problem, C2, course(_, Minutes2, _, _)),
    (   Start1-Start2 = S2-S1
    ;   D1 == D2, Minutes1 \== Minutes2,
        (   S1 < S2
        ->  Start1 is S2 + Minutes2 - Minutes1, Start2 = S1
        ;   Start2 is S1 + Minutes1 - Minutes2, Start1 = S2
        )
    ),
    ( R1 * R2 > 0, R1 \== R2, Room1-Room2 = R2-R1 ; Room1-Room2 = R1-R2 ),
    ( W1 \== W2, Weeks1-Weeks2 = W2-W1 ; Weeks1-Weeks2 = W1-W2 ).

is_possible(Problem, Others, meeting(C, N, D, Start, _, Weeks)) :-
    problem_hours(Problem, hours(Opens, Closes, Step)),
    problem_course(Problem, C, course(_, Minutes, _, _)),
    Start >= Opens,
    Start + Minutes =< Closes,
    (Start - Opens) mod Step =:= 0,
    problem_class(Problem, C, N, class(_, _, _, _, _, WeekSets)),
    memberchk(Weeks, WeekSets),
    forall(member(meeting(C, N, Day, Time, _, Its), Others),
           ( Its == Weeks, Day-Time \== D-Start )).

% The New meetings have the first numbers.
demands(Problem, Others, New, Demands) :-
    append(New, Others, Meetings),
    numbered_timetable(Problem, Meetings, Timetable),
    maplist(meeting_demands(Timetable), New, Lists),
    append(Lists, Demands).

%!  displaced(+Facts, +Others, +Held, +Placed, +New, +Options, -Outcome) is det.
%
%   Move some Others, so that the New meetings break no rule. The Held stay, and those Placed
%   by hand if they can. Outcome is moved(Gone, Come), stuck(Meetings, Why) as for places/6, or
%   `unknown` if a short search finds no way. Options are those of with_run/3.

displaced(Facts, Others, Held, Placed, New, Options, Outcome) :-
    facts_problem(Facts, Problem),
    with_run(Options, displace(Problem, Others, Held, Placed, New), Notes),
    option(outcome(Outcome), Notes, unknown).

displace(Problem, Others, Held, Placed, New, Run) :-
    demands(Problem, Others, New, Demands),
    append(New, Others, Meetings),
    append(New, Held, Staying),
    maplist(sort, [Meetings, Staying, Placed], [Before, Kept, Spared]),
    ord_union(Kept, Spared, Decided),
    maplist(clearing_among(Meetings, Demands), [Decided, Kept], Clearings),
    list_to_set(Clearings, Different),
    (   member(gone(InTheWay), Different),
        (   InTheWay == []
        ->  After = Before
        ;   displacement(Problem, Before, InTheWay, Kept, Spared, After)
        )
    ->  ord_subtract(Before, After, Gone),
        ord_subtract(After, Before, Come),
        note(Run, outcome(moved(Gone, Come)))
    ;   Clearings = [_, stuck(Culprits, Why)]
    ->  note(Run, outcome(stuck(Culprits, Why)))
    ;   true
    ).

clearing_among(Meetings, Demands, Staying, Clearing) :-
    findall(Meeting-Number, nth0(Number, Meetings, Meeting), Pairs),
    list_to_assoc(Pairs, Numbers),
    findall(Number, ( member(Meeting, Staying), get_assoc(Meeting, Numbers, Number) ), Held),
    values_bits(Held, Bits),
    clearing(Demands, Bits, Found),
    Found =.. [Kind, Set|Why],
    bits_values(Set, Named),
    findall(Meeting, ( member(Number, Named), nth0(Number, Meetings, Meeting) ), Unsorted),
    sort(Unsorted, Concerned),
    Clearing =.. [Kind, Concerned|Why].

%!  rest(+Facts, +Chosen, +Loose, +Decided, +Options, -Outcome) is det.
%!  why_no_rest(+Facts, +Classes, +Decided, +Options, -Conflict) is det.
%
%   Plan the rest: see completion/6 and clash/5.

rest(Facts, Chosen, Loose, Decided, Options, Outcome) :-
    facts_problem(Facts, Problem),
    completion(Problem, Chosen, Loose, Decided, Options, Outcome).

why_no_rest(Facts, Classes, Decided, Options, Conflict) :-
    facts_problem(Facts, Problem),
    clash(Problem, Classes, Decided, Options, Conflict).
