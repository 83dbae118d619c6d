:- use_module(library(clpfd)).
:- use_module(library(prolog_wrap)).
:- use_module('../../prolog/blocks/model/model').
:- use_module('../../prolog/blocks/model/model_units').
:- use_module('../../prolog/blocks/model/redundant').
:- use_module('../../prolog/blocks/search/labelling/complete').
:- use_module('../../prolog/blocks/search/labelling/phases').
:- use_module('../../prolog/blocks/search/labelling/strategies').
:- use_module('../../prolog/engine/labelling').
:- use_module(small_problems).

posted(Weeks, Groups, Facts, Options, Model, Starts) :-
    small_grid(Weeks, Groups, Facts, Grid),
    post_model(Grid, Options, Model),
    model_units(Model, Units),
    maplist(unit_start, Units, Starts).

labelled(Step, Model, Options, Outcome-Backtracks) :-
    new_counter(Counter),
    label_model([each([Step])], Model, Options, Counter, Outcome),
    counted(Counter, Backtracks).

% Four groups for three places, which no constraint sees before the search.
pigeons(Options, Result) :-
    posted([3], 4, [p(1, days(1))], [redundant([])], Model, Starts),
    all_different(Starts),
    labelled(assign(start), Model, Options, Result).

:- begin_tests(the_papers_constraints).

% The goals of library(clpfd) that match Pattern, called while the model is posted.
calls(Pattern, Facts, Options, Count) :-
    functor(Pattern, Name, Arity),
    functor(Head, Name, Arity),
    flag(calls, _, 0),
    setup_call_cleanup(
        wrap_predicate(clpfd:Head, spy, Wrapped,
                       ( ignore(( subsumes_term(Pattern, Head), flag(calls, N, N + 1) )),
                         Wrapped
                       )),
        posted([2, 2, 1], 3, Facts, Options, _, _),
        unwrap_predicate(clpfd:Name/Arity, spy)),
    flag(calls, Count, Count).

constraint(element(_, _, _)).
constraint(global_cardinality(_, _, _)).
constraint(cumulative(_, _)).
constraint(disjoint2(_)).
constraint(_ #< _ #<==> _ #< _).

test(are_posted_without_additions, forall(constraint(Pattern))) :-
    calls(Pattern, [p(1, days(2))], [additions([])], Count),
    Count > 0.
test(give_way_to_the_propagators, [forall(constraint(Pattern)), Count == 0]) :-
    calls(Pattern, [p(1, days(2))], [additions([propagators])], Count).
test(seats_are_one_cumulative_with_heights, Count == 1) :-
    Facts = [p(1, days(2)), size(1, 3), size(2, 5), seats(practical(1), [run(0, 5, 6)])],
    Tasks = [task(_, _, _, 3, _), task(_, _, _, 5, _), task(_, _, _, 1, _)],
    calls(cumulative(Tasks, [limit(6)]), Facts, [additions([])], Count).

:- end_tests(the_papers_constraints).

:- begin_tests(sites).

inferences_to_post(Sites, Inferences) :-
    numlist(1, Sites, All),
    findall(Fact,
            ( member(S, All),
              (   S > 2, Fact = site(S, S)
              ;   Fact = capacity(ward(1, S), [run(0, 6, 1)])
              ;   Fact = max_per_group(S, 1)
              )
            ),
            Facts),
    small_grid([6], 3, [p(1, days(1), [sites(All), times(2-2)])|Facts], Grid),
    call_time(post_model(Grid, [additions([propagators, counts, rows])], _), Time),
    get_dict(inferences, Time, Inferences).

test(cost_linear_time) :-
    maplist(inferences_to_post, [3, 20, 200], [_Warm, Few, Many]),
    Many < 11 * Few.

:- end_tests(sites).

:- begin_tests(backtracks).

% Two decisions on the first unit, and one on the second under each of its three values.
test(one_for_each_decision_undone, Result == infeasible-5) :-
    pigeons([], Result).
test(as_many_as_the_limit_are_allowed, Result == infeasible-5) :-
    pigeons([backtracks(5)], Result).
test(the_limit_is_no_proof, Result == limit-4) :-
    pigeons([backtracks(4)], Result).
test(symmetry_saves_them, Result == infeasible-3) :-
    pigeons([additions([symmetry])], Result).

:- end_tests(backtracks).

:- begin_tests(reduction).

test(keeps_the_span_of_the_best_start, Domain == 0..2) :-
    posted([9], 1, [p(1, days(3))], [], Model, [Start]),
    labelled(reduce(start), Model, [], solved-0),
    fd_dom(Start, Domain).
test(goes_on_with_the_rest, Domain == 3..5) :-
    posted([9], 1, [p(1, days(3))], [], Model, [Start]),
    Start #< 3 #<==> Early,
    freeze(Early, Early = 0),
    labelled(reduce(start), Model, [], solved-1),
    fd_dom(Start, Domain).

:- end_tests(reduction).

:- begin_tests(orders).

first_come(Facts, Options, Starts) :-
    posted([4], 2, Facts, [], Model, Starts),
    all_different(Starts),
    labelled(assign(start), Model, Options, solved-_).

test(practical, Starts == [0, 2, 1, 3]) :-
    first_come([p(1, days(1)), p(2, days(1))], [order(practical)], Starts).
test(priority, Starts == [2, 0, 3, 1]) :-
    first_come([p(1, days(1)), p(2, days(1), [priority(0)])], [order(practical)], Starts).
test(group, Starts == [0, 1, 2, 3]) :-
    first_come([p(1, days(1)), p(2, days(1))], [order(group)], Starts).
test(domain, Starts == [1, 0]) :-
    first_come([p(1, days(1)), away(2, [3])], [order(domain)], Starts).
test(values,
     [forall(member(Values-Wanted, [smallest-[0, 0], emptiest-[0, 1]])), Starts == Wanted]) :-
    posted([2], 2, [p(1, days(1))], [], Model, Starts),
    labelled(assign(start), Model, [values(Values)], solved-0).
test(unknown_order, error(_)) :-
    pigeons([order(sideways)], _).

:- end_tests(orders).

:- begin_tests(redundant).

crowded([p(1, days(1)), capacity(practical(1), [run(0, 3, 1)])]).

test(alone_the_rules_miss_a_lack_of_places) :-
    crowded(Facts),
    posted([3], 4, Facts, [redundant([]), additions([propagators])], _, _).
test(each_sees_it,
     [ forall(member(One, [among_on_critical, among_on_starts, among_on_numbers, disjoint])),
       fail
     ]) :-
    crowded(Facts),
    posted([3], 4, Facts, [redundant([One]), additions([propagators])], _, _).
test(numbers,
     [ forall(member(Some-Wanted, [[]-(1..3), [cumulative_on_numbers]-(2..3)])),
       Domain == Wanted
     ]) :-
    Facts = [p(1, days(1)), capacity(practical(1), [run(0, 6, 1)])],
    posted([6], 3, Facts, [redundant(Some)], Model, _),
    model_units(Model, Units),
    maplist(unit_number, Units, [1, Second, _]),
    fd_dom(Second, Domain).
test(pairs,
     [ forall(( member(Kind, [[], [propagators]]), member(Some-Least, [[]-1, [pairs]-2]) )),
       Found == Least
     ]) :-
    posted([6], 2, [p(1, days(1))], [redundant(Some), additions(Kind)], Model, [First, Second]),
    First in 1..2,
    Second in 3..4,
    model_units(Model, [_, Later]),
    unit_number(Later, Number),
    fd_inf(Number, Found).
test(critical, Groups == [9, 10]) :-
    findall(Count,
            ( between(8, 10, Count),
              Facts = [p(1, days(1)), capacity(practical(1), [run(0, 10, 1)])],
              posted([10], Count, Facts, [redundant([]), additions([propagators])], Model, _),
              model_column(Model, 1, Column),
              critical(Model, Column)
            ),
            Groups).

:- end_tests(redundant).

:- begin_tests(portfolio).

round(Wanted, Tries) :-
    findall(Strategy-Setting,
            ( between(0, 99, Index), portfolio_try(Index, [], Wanted, Strategy, Setting) ),
            Tries).

test(begins_cheaply) :-
    round(0, [_-Setting|_]),
    subset([variant(g), backtracks(100)], Setting).
test(has_both_families_and_differing_orders) :-
    round(0, Tries),
    pairs_keys_values(Tries, Strategies, Settings),
    subset([s3, s6], Strategies),
    append(Settings, All),
    subset([order(group), order(practical), variant(d)], All).
test(widens_the_limit) :-
    round(1, [_-Setting|_]),
    memberchk(backtracks(200), Setting).

:- end_tests(portfolio).

:- begin_tests(shaving).

% The elective 2 can't be both followed by 1 and apart from it, and 3 has too few start
% days for everyone. But the search begins with the many start days of 1.
test(refutes_once_what_no_group_can_do, Outcomes == [limit, infeasible]) :-
    small_grid([5, 5, 5, 5], 3,
               [ p(1, days(3), [times(1-2)]), p(2, weeks(1)), p(3, days(2)),
                 pool(1, pool, [2, 3], [1, 1, 1]), aligned(1),
                 followed_by(2, [1, 3]), apart(1, [gap(2, days(1))]),
                 capacity(practical(3), [run(0, 20, 1)]), start_days(3, 0, 2)
               ],
               Grid),
    findall(Outcome,
            ( member(Shaving, [false, true]),
              complete_search(Grid, [shaving(Shaving), backtracks(200)], Outcome)
            ),
            Outcomes).

:- end_tests(shaving).

:- begin_tests(bounds).

outcome(Options, Outcome) :-
    small_grid([3], 2,
               [ p(1, days(1)), capacity(practical(1), [run(0, 3, 1)]),
                 wish(any, 1, any, [2], 5), wish(2, 1, any, [1, 2], 1)
               ],
               Grid),
    complete_search(Grid, Options, Outcome).

test(score_above, Units = [unit(1, 1, 0, _, _), unit(2, 1, 0, _, _)]) :-
    outcome([score_above(5)], solved(Units)),
    memberchk(unit(_, 1, 0, 2, 3), Units).
test(score_above_the_best, Outcome == infeasible) :-
    outcome([score_above(6)], Outcome).
test(moves_below, Outcome == solved([unit(1, 1, 0, 1, 2), unit(2, 1, 0, 0, 1)])) :-
    outcome([moves_below([unit(1, 1, 0, 1, 2), unit(2, 1, 0, 0, 1)], 1)], Outcome).
test(moves_below_the_fewest, Outcome == infeasible) :-
    outcome([moves_below([unit(1, 1, 0, 0, 1), unit(2, 1, 0, 0, 1)], 1)], Outcome).

% The second of the previous units is kept as the first of the new ones.
test(moves_ignore_the_occurrence, Outcomes == [infeasible, solved(Kept)]) :-
    small_grid([4], 1, [p(1, days(1), [times(2-2)]), away(1, [0, 1])], Grid),
    Previous = [unit(1, 1, 0, 0, 1), unit(1, 1, 0, 2, 3)],
    Kept = [unit(1, 1, 0, 2, 3), unit(1, 1, 0, 3, 4)],
    findall(Outcome,
            ( member(Bound, [1, 2]),
              complete_search(Grid, [moves_below(Previous, Bound)], Outcome)
            ),
            Outcomes).

:- end_tests(bounds).
