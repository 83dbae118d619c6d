:- module(easing,
          [ dropped/3,                  % +Key, +Problem0, -Problem
            eased/5,                    % +Key, +Level, +Parts, +Problem0, -Problem
            key_rule/3,                 % +Problem, +Key, -Rule
            least_edit/4,               % +Problem, +Units, +Edit, -Least
            milder_eases/3,             % +Problem, +Ease, -Eases
            plain_edit/3                % +Problem, +Edit, -Plain
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(debug)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module('../../engine/explain/trial').
:- use_module('../lower').
:- use_module('../primitives').
:- use_module('../problem').
:- use_module('../spans').
:- use_module('../timetable').
:- use_module('../violations').
:- use_module(key_kinds).

/** <module> Ease a rule instead of dropping it

The kind of a rule's primitives says how it gives way, and their violations say how
far. The change is made in the rule itself, so that it means what it will mean in
the instance file. In ease(Key, Level, Parts):

    Level           for                             Parts
    steps(N)        a rule with figures (lower.pl)  the figures that move outwards by N
    bound(Side, N)  a load                          the days on which the bound is N
    starts          the calendar                    the days that join or leave its list
    days            an absence                      the days that leave its list
    entries         a pair or a bar                 the entries that leave its list

Any other rule can only be dropped. engine/explain/softening.pl calls the last three
predicates, which report steps(N) as figures(Values), one for each part.
*/

%!  dropped(+Key, +Problem0, -Problem) is det.
%!  eased(+Key, +Level, +Parts, +Problem0, -Problem) is det.
%
%   Problem has yet to be lowered.

dropped(Key, Problem0, Problem) :-
    replaced(Key, [], Problem0, Problem).

eased(Key, Level, Parts, Problem0, Problem) :-
    key_rule(Problem0, Key, Rule0),
    eased_rule(Level, Parts, Rule0, Rule),
    replaced(Key, [Rule], Problem0, Problem).

replaced(Key, New, Problem0, Problem) :-
    problem_rules(Problem0, Rules0),
    exclude(has_key(Key), Rules0, Others),
    append(Others, New, Rules),
    set_problem_fields([rules(Rules)], Problem0, Problem).

has_key(Key, Rule) :-
    rule_key(Rule, Key).

%!  key_rule(+Problem, +Key, -Rule) is det.

key_rule(Problem, Key, Rule) :-
    problem_rules(Problem, Rules),
    once(( ( member(Rule, Rules) ; unstated_rule(Key, Rule) ), has_key(Key, Rule) )).

eased_rule(steps(Steps), Names, Rule0, Rule) =>
    maplist(moved_figure(Rule0, Steps), Names, Values),
    eased_rule(figures(Values), Names, Rule0, Rule).
eased_rule(figures(Values), Names, Rule0, Rule) =>
    foldl(set_figure, Names, Values, Rule0, Rule).
eased_rule(bound(_, Bound), Days, Rule0, Rule) =>
    rule_list(Rule0, Runs0, Runs, Rule),
    day_bounds(Runs0, Bounds),
    foldl(set_bound(Bound), Bounds, Runs, Days, _).
eased_rule(Level, Parts, Rule0, Rule) =>
    rule_list(Rule0, Unordered, List, Rule),
    sort(Unordered, List0),
    (   Level == starts -> ord_symdiff(List0, Parts, List) ; ord_subtract(List0, Parts, List) ).

rule_list(Rule0, List0, List, Rule) :-
    Rule0 =.. [Name, Subject, List0],
    is_list(List0),
    Rule =.. [Name, Subject, List].

moved_figure(Rule, Steps, Name, Value) :-
    once(rule_figure(Name, Rule, Old, _, _)),
    (   Name == max -> Value is Old + Steps ; Value is max(0, Old - Steps) ).

set_figure(Name, Value, Rule0, Rule) :-
    once(rule_figure(Name, Rule0, _, Value, Rule)).

figure_names(Rule, Names) :-
    setof(Name, Old^New^Other^rule_figure(Name, Rule, Old, New, Other), Names).

day_bounds(Runs, Bounds) :-
    findall(Day-Bound, ( member(run(Start, End, Bound), Runs), day_of(Start, End, Day) ), Pairs),
    keysort(Pairs, Bounds).

set_bound(New, Day-Old, run(Day, Next, Bound), Days0, Days) :-
    Next is Day + 1,
    (   Days0 = [Day|Days] -> Bound = New ; Days = Days0, Bound = Old ).

                 /*******************************
                 *       WHAT A PLAN ASKS       *
                 *******************************/

%!  least_edit(+Problem, +Units, +Edit, -Least) is semidet.
%
%   Units keep all other rules of Problem.

least_edit(Problem, Units, Edit, Least) :-
    edit_key(Edit, Key),
    violations(Problem, Units, Violations),
    Violations \== [],
    units_timetable(Problem, Units, Timetable),
    key_rule(Problem, Key, Rule),
    key_kinds(Problem, [Key], [Kind]),
    (   figure_names(Rule, Names)
    ->  findall(Why, member(violation(Why, _, _), Violations), Broken),
        sort([Key|Broken], Whys),
        least_steps(keeps_moved(Timetable, Whys, Key), Names, Steps, Parts),
        Least = ease(Key, steps(Steps), Parts)
    ;   ( Edit = ease(_, days, List) ; rule_list(Rule, List, _, _) ),
        least_ease(Kind, Rule, List, Timetable, Violations, Level, Found)
    ->  sort(Found, Parts),
        Least = ease(Key, Level, Parts)
    ;   Least = drop(Key)
    ).

least_ease(load(Side), _, _, _, Violations, bound(Side, Bound), Days) :-
    findall(Day-Load, overloaded(Violations, Day, Load), Pairs),
    pairs_keys_values(Pairs, Days, Loads),
    (   Side == most -> max_list(Loads, Bound) ; min_list(Loads, Bound) ).
least_ease(calendar, _, _, _, Violations, starts, Days) :-
    findall(Start, member(violation(_, _, [unit(_, _, _, Start, _)]), Violations), Days).
least_ease(absence, _, Absent, _, Violations, days, Days) :-
    findall(Day, missed(Violations, Day), Missed),
    intersection(Absent, Missed, Days).
least_ease(Kind, Rule, Entries, Timetable, _, entries, Broken) :-
    memberchk(Kind, [pair, bar]),
    exclude(keeps_entry(Timetable, Rule), Entries, Broken).

overloaded(Violations, Day, Load) :-
    member(violation(_, load(_, _, Start, End, Load, _), _), Violations),
    day_of(Start, End, Day).

missed(Violations, Day) :-
    (   member(violation(_, filter(_), [unit(_, _, _, Start, End)]), Violations),
        day_of(Start, End, Day)
    ;   overloaded(Violations, Day, _)
    ).

keeps_entry(Timetable, Rule, Entry) :-
    rule_list(Rule, _, [Entry], Alone),
    rule_key(Rule, Key),
    timetable_problem(Timetable, Problem),
    with_rules([Alone], Problem, Fewer),
    keeps(Timetable, [Key], Fewer).

keeps_moved(Timetable, Whys, Key, Names, Steps) :-
    timetable_problem(Timetable, Problem),
    eased(Key, steps(Steps), Names, Problem, Changed),
    lowered(Changed, Eased),
    keeps(Timetable, Whys, Eased).

keeps(Timetable, Whys, Problem) :-
    \+ ( problem_primitive(Problem, Primitive),
         primitive_why(Primitive, Why),
         memberchk(Why, Whys),
         violation(Timetable, Primitive, all, _)
       ).

% The fewest Steps for which call(Keeps, Names, Steps) holds, and the names that it needs.
least_steps(Keeps, Names, Steps, Needed) :-
    least(call(Keeps, Names), 0, inf, Steps),
    exclude(unneeded(Keeps, Names, Steps), Names, Needed).

unneeded(Keeps, Names, Steps, Name) :-
    selectchk(Name, Names, [First|Others]),
    call(Keeps, [First|Others], Steps).

% Goal is false for TooFew and true for Enough: double the one, and then halve the gap.
least(_, TooFew, Enough, Least), Enough =:= TooFew + 1 =>
    Least = Enough.
least(Goal, TooFew, Enough, Least) =>
    assertion(TooFew < 1 << 40),
    (   Enough == inf -> Middle is 2 * TooFew + 1 ; Middle is (TooFew + Enough) // 2 ),
    (   call(Goal, Middle) -> least(Goal, TooFew, Middle, Least)
    ;   least(Goal, Middle, Enough, Least)
    ).

                 /*******************************
                 *            LEVELS            *
                 *******************************/

%!  milder_eases(+Problem, +Ease, -Eases) is det.

milder_eases(Problem, ease(Key, steps(Steps), _), Eases) =>
    key_rule(Problem, Key, Rule),
    figure_names(Rule, Names),
    findall(ease(Key, steps(Fewer), Names), level(0, Steps, Fewer), Eases).
milder_eases(Problem, ease(Key, bound(Side, Bound), _), Eases) =>
    key_bounds(Problem, Key, Bounds),
    pairs_values(Bounds, Stated),
    (   Side == most -> min_list(Stated, Strictest) ; max_list(Stated, Strictest) ),
    findall(ease(Key, bound(Side, Milder), Days),
            ( level(Strictest, Bound, Milder), stricter_days(Bounds, Side, Milder, Days) ),
            Eases).
milder_eases(_, _, Eases) =>
    Eases = [].

% From the one next to From up to To. Among hundreds, a few more or less are not worth a search.
level(From, To, Level) :-
    Next is From + sign(To - From) * min(abs(To - From), max(1, From // 20)),
    (   Level = Next ; Next =\= To, level(Next, To, Level) ).

key_bounds(Problem, Key, Bounds) :-
    once(problem_primitive(Problem, load(Key, _, _, _, _, Runs))),
    day_bounds(Runs, Bounds).

stricter_days(Bounds, Side, Bound, Days) :-
    (   Side == most -> Order = (<) ; Order = (>) ),
    findall(Day, ( member(Day-Stated, Bounds), compare(Order, Stated, Bound) ), Days).

%!  plain_edit(+Problem, +Edit, -Plain) is det.
%
%   A bound changes for one period rather than for many scattered ones.

plain_edit(Problem, ease(Key, steps(Steps), Names), Plain) =>
    key_rule(Problem, Key, Rule),
    maplist(moved_figure(Rule, Steps), Names, Values),
    Plain = ease(Key, figures(Values), Names).
plain_edit(Problem, ease(Key, bound(Side, Bound), [First|Days]), Plain), scattered([First|Days]) =>
    key_bounds(Problem, Key, Bounds),
    stricter_days(Bounds, Side, Bound, Stricter),
    last(Days, Last),
    include(between(First, Last), Stricter, Period),
    Plain = ease(Key, bound(Side, Bound), Period).
plain_edit(_, Edit, Plain) =>
    Plain = Edit.

scattered(Days) :-
    findall(Day, ( nextto(Day, Next, Days), Next > Day + 1 ), [_, _, _|_]).
