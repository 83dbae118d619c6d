:- module(oracle,
          [ problem_keys/2,             % +Problem, -Keys
            only_keys/3,                % +Problem, +Keys, -Fewer
            keys_by_kind/3,             % +Kinds, +Keys, -Lists
            binds_groups_together/1,    % ?Key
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

A _key_ is a rule without its figures, such as capacity(practical(2)), away(7)
or fixed(7, 2): what a conflict names, and what a planner can strike out.
*/

%!  problem_keys(+Problem, -Keys) is det.
%
%   Keys is an ordered set.

problem_keys(Problem, Keys) :-
    problem_rules(Problem, Rules),
    maplist(rule_key, Rules, Unordered),
    sort(Unordered, Keys).

%!  only_keys(+Problem, +Keys, -Fewer) is det.
%
%   Fewer has the rules of the ordered set Keys, and no others.

only_keys(Problem, Keys, Fewer) :-
    findall(Key-kept, member(Key, Keys), Pairs),
    ord_list_to_assoc(Pairs, Wanted),
    problem_rules(Problem, Rules),
    include(wanted(Wanted), Rules, Kept),
    with_rules(Kept, Problem, Fewer).

wanted(Wanted, Rule) :-
    rule_key(Rule, Key),
    get_assoc(Key, Wanted, _).

%!  keys_by_kind(+Kinds, +Keys, -Lists) is det.
%
%   For each of the Kinds in turn, the keys of that kind.

keys_by_kind(Kinds, Keys, Lists) :-
    maplist(keys_of_kind(Keys), Kinds, Lists).

keys_of_kind(Keys, Kind, Own) :-
    findall(Key, ( member(Key, Keys), functor(Key, Kind, _) ), Own).

%!  binds_groups_together(?Key) is nondet.
%
%   Without such rules, each group's timetable is its own affair.

binds_groups_together(capacity(_)).
binds_groups_together(min_load(_)).
binds_groups_together(aligned(_)).
binds_groups_together(start_days(_)).

%!  fair_effort(+Problem, +Offset, -Effort) is det.
%
%   Offset rounds more than a search can afford that is one of dozens. With many
%   groups each round is long, and the first finds most plans.

fair_effort(Problem, Offset, Effort) :-
    problem_groups(Problem, Groups),
    length(Groups, Count),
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
