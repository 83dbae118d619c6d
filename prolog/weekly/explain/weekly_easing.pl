:- module(weekly_easing,
          [ difficulty/2,               % +Key, -Rank
            edited/4,                   % +Run, +Edits, +Problem, -Edited
            least_edit/4,               % +Problem, +Plan, +Edit, -Least
            milder_eases/3,             % +Problem, +Ease, -Eases
            plain_edit/3                % +Problem, +Edit, -Plain
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module('../../engine/explain/trial').
:- use_module('../weekly_lower').
:- use_module('../weekly_problem').
:- use_module('../weekly_violations').

/** <module> How each weekly rule gives way

engine/explain/ says what these predicates are for. In ease(Key, Level, Parts), Level is the
rule's new number, where 0 ends it, or `any` if it has none. The Parts are:

    closed, times   the windows that become open
    rooms           the rooms that join the list
    after           the courses that leave it
    fixed           the classes whose pins go
    travel          each way(S1, S2) that takes Level minutes at most
    the others      just `all`

The frame is changed by begins(Minute), ends(Minute) and workday(D).
*/

%!  difficulty(+Key, -Rank) is det.
%
%   The lower, the more easily a planner can change the rule.

difficulty(Key, Rank) :-
    functor(Key, Name, _),
    once(nth1(Rank, [ closed, times, rooms, fixed, parallel, max_minutes, max_days, days_apart,
                      lunch, after, seats, travel, decided
                    ], Name)).

%!  edited(+Run, +Edits, +Problem, -Edited) is det.

edited(_, Edits, Problem, Edited) :-
    foldl(reframed, Edits, Problem, Reframed),
    problem_rules(Problem, Rules),
    convlist(edited_rule(Edits), Rules, Eased),
    with_rules(Eased, Reframed, Edited).

reframed(begins(From), Problem0, Problem) =>
    problem_hours(Problem0, hours(_, To, Step)),
    set_problem_fields([hours(hours(From, To, Step))], Problem0, Problem).
reframed(ends(To), Problem0, Problem) =>
    problem_hours(Problem0, hours(From, _, Step)),
    set_problem_fields([hours(hours(From, To, Step))], Problem0, Problem).
reframed(workday(D), Problem0, Problem) =>
    problem_weekdays(Problem0, Weekdays),
    ord_add_element(Weekdays, D-spare, More),
    set_problem_fields([weekdays(More)], Problem0, Problem).
reframed(_, Problem0, Problem) =>
    Problem = Problem0.

edited_rule(Edits, Rule, Edited) :-
    rule_key(Rule, Key),
    \+ memberchk(drop(Key), Edits),
    (   memberchk(ease(Key, Level, Parts), Edits)
    ->  eased(Rule, Level, Parts, Edited)
    ;   Edited = Rule
    ).

% Fails if nothing is left of the rule.
eased(closed(Owner, Windows), _, Open, Rule) =>
    foldl(without_window, Open, Windows, Left),
    Rule = closed(Owner, Left).
eased(times(C, Windows), _, Open, Rule) =>
    append(Windows, Open, More),
    Rule = times(C, More).
eased(rooms(C, Rs), _, Others, Rule) =>
    union(Rs, Others, More),
    Rule = rooms(C, More).
eased(after(C, Cs), _, Gone, Rule) =>
    subtract(Cs, Gone, Left),
    Rule = after(C, Left).
eased(fixed(C, N, D, Start, R), _, Released, Rule) =>
    \+ memberchk(N, Released),
    Rule = fixed(C, N, D, Start, R).
eased(travel(S1, S2, Minutes), Level, Ways, Rule) =>
    (   member(Way, Ways), memberchk(Way, [way(S1, S2), way(S2, S1)])
    ->  Shorter is min(Minutes, Level)
    ;   Shorter = Minutes
    ),
    Rule = travel(S1, S2, Shorter).
eased(lunch(From, To, _), Level, _, Rule) =>
    Level > 0,
    Rule = lunch(From, To, Level).
eased(Stated, Level, _, Rule) =>
    Stated =.. [Name, Owner, _],
    Rule =.. [Name, Owner, Level].

without_window(window(Day, Opens, Closes), Windows, Left) :-
    findall(window(D, From, To),
            ( member(window(D, Start, End), Windows),
              (   D == Day, Start < Closes, Opens < End
              ->  member(From-To, [Start-Opens, Closes-End]), From < To
              ;   From-To = Start-End
              )
            ),
            Left).

%!  least_edit(+Problem, +Plan, +Edit, -Least) is semidet.

least_edit(Problem, Plan, Edit, Least) :-
    edit_key(Edit, Key),
    only_keys(Problem, [Key], Alone),
    meetings_by_owner(Problem, Plan, ByOwner),
    setof(Part, broken_part(Alone, ByOwner, Key, Part), Parts),
    levels(Alone, Key, Levels),
    once(( member(Level, Levels),
           edited(_, [ease(Key, Level, Parts)], Alone, Eased),
           \+ broken_part(Eased, ByOwner, Key, _)
         )),
    Least = ease(Key, Level, Parts).

broken_part(Problem, ByOwner, Key, Part) :-
    problem_primitive(Problem, Primitive),
    Primitive =.. [_, Key|_],
    violation(Problem, ByOwner, Primitive, violation(_, What, Meetings)),
    part(What, Meetings, Problem, Part).

part(filter(_, in_rooms(_)), [meeting(_, _, _, _, R, _)], _, Part) => Part = R.
part(filter(_, Test), [meeting(C, _, D, Start, _, _)], Problem, Part), Test \= size_up_to(_) =>
    problem_course(Problem, C, course(_, Minutes, _, _)),
    End is Start + Minutes,
    Part = window(D, Start, End).
part(precedes(class(Earlier, _), _), _, _, Part) => Part = Earlier.
part(some(class(_, N), _), _, _, Part) => Part = N.
part(pair(_, travel(_)), Meetings, Problem, Part) =>
    maplist(meeting_site(Problem), Meetings, Sites),
    msort(Sites, [S1, S2]),
    Part = way(S1, S2).
part(_, _, _, Part) => Part = all.

% The mildest first. The last allows any timetable.
levels(Problem, Key, Levels) :-
    problem_rules(Problem, Rules),
    findall(Level, ( member(Rule, Rules), rule_key(Rule, Key), level(Rule, Problem, Level) ), All),
    (   All == [] -> Levels = [any]
    ;   memberchk(0, All) -> sort(0, @>, All, Levels)
    ;   sort(All, Levels)
    ).

level(seats(_, Seats), Problem, Size) :-
    problem_class(Problem, _, _, class(_, _, _, _, Size, _)),
    Size > Seats.
level(parallel(C, Most), Problem, Level) :-
    problem_class(Problem, C, Level, _),
    Level > Most.
level(max_days(_, Most), _, Level) :- multiple(1, Most + 1, 7, Level).
level(max_minutes(_, Most), _, Level) :- multiple(15, Most + 1, 1440, Level).
level(days_apart(_, Days), _, Level) :- multiple(1, 0, min(6, Days - 1), Level).
level(lunch(_, _, Minutes), _, Level) :- multiple(15, 0, Minutes - 1, Level).
level(travel(_, _, Minutes), _, Level) :- multiple(5, 0, Minutes - 1, Level).

multiple(Unit, Low, High, Multiple) :-
    First is (Low + Unit - 1) div Unit,
    Last is High div Unit,
    between(First, Last, Factor),
    Multiple is Factor * Unit.

%!  milder_eases(+Problem, +Ease, -Eases) is det.

milder_eases(Problem, ease(Key, Enough, Parts), Eases) :-
    levels(Problem, Key, Levels),
    once(append(Milder, [Enough|_], Levels)),
    findall(ease(Key, Level, Parts), ( member(Level, Milder) ; Level = Enough ), Eases).

%!  plain_edit(+Problem, +Edit, -Plain) is det.
%
%   Windows that touch become one.

plain_edit(_, ease(Key, Level, Parts), ease(Key, Level, Joined)) :-
    joined(Parts, Joined).

joined([window(D, From, To), window(D, Start, End)|Parts], Joined), Start =< To =>
    Last is max(To, End),
    joined([window(D, From, Last)|Parts], Joined).
joined([Part|Parts], Joined) =>
    Joined = [Part|Rest],
    joined(Parts, Rest).
joined([], Joined) =>
    Joined = [].
