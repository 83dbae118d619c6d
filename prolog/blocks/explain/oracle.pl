:- module(oracle,
          [ problem_keys/2,             % +Problem, -Keys
            only_keys/3,                % +Problem, +Keys, -Fewer
            fair_effort/3,              % +Problem, +Offset, -Effort
            outcome/4                   % +Run, +Problem, +Effort, -Outcome
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module('../../engine/run').
:- use_module('../lower').
:- use_module('../problem').
:- use_module('../search/search').

/** <module> Ask the search about a problem with fewer rules

engine/explain/trial.pl says what these predicates are for, and lower.pl what a key is.
*/

%!  problem_keys(+Problem, -Keys) is det.

problem_keys(Problem, Keys) :-
    problem_rules(Problem, Rules),
    maplist(rule_key, Rules, Unordered),
    sort(Unordered, Keys).

%!  only_keys(+Problem, +Keys, -Fewer) is det.
%
%   Fewer has the rules of the ordered set Keys. The others are set aside.

only_keys(Problem, Keys, Fewer) :-
    findall(Key-kept, member(Key, Keys), Pairs),
    ord_list_to_assoc(Pairs, Wanted),
    problem_rules(Problem, Rules),
    partition(wanted(Wanted), Rules, Kept, Others),
    problem_set_aside(Problem, Earlier),
    append(Others, Earlier, SetAside),
    set_problem_fields([set_aside(SetAside)], Problem, Reduced),
    with_rules(Kept, Reduced, Fewer).

wanted(Wanted, Rule) :-
    rule_key(Rule, Key),
    get_assoc(Key, Wanted, _).

%!  fair_effort(+Problem, +Offset, -Effort) is det.
%
%   With many groups each round of the search is long, and the first finds most plans.

fair_effort(Problem, Offset, Effort) :-
    problem_group_count(Problem, Count),
    (   Count =< 50 -> Fair = 3 ; Count =< 100 -> Fair = 2 ; Fair = 1 ),
    Effort is max(1, Fair + Offset).

%!  outcome(+Run, +Problem, +Effort, -Outcome) is det.
%
%   Outcome is solved(Units), infeasible or unknown. Effort 0 only counts.

outcome(Run, Problem, Effort, Outcome) :-
    run_option(Run, seed(First), 0),
    Seed is First + Effort,             % so that a longer search does not repeat a shorter one
    set_aims_of_problem([], Problem, Aimless),
    search(Aimless, [effort(Effort), seed(Seed), improve(false), focus(proof), quiet(true)], Notes),
    memberchk(status(Status), Notes),
    (   Status == solved
    ->  memberchk(units(Units), Notes),
        Outcome = solved(Units)
    ;   Outcome = Status
    ).
