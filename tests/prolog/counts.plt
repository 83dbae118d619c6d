% The counts model: its sums, its relaxation, its stages, and a case for each of its arguments.

:- use_module('../../prolog/blocks/proofs/counts').
:- use_module('../../prolog/blocks/proofs/relaxation').
:- use_module('../../prolog/blocks/proofs/simplex').
:- use_module('../../prolog/blocks/proofs/stages').
:- use_module('../../prolog/blocks/proofs/sums').
:- use_module('../../prolog/blocks/proofs/tables').
:- use_module('../../prolog/engine/rng').
:- use_module(small_problems).

bounded_sum(Terms, Low, High, Sum) :-
    sum_of(Terms, Sum),
    restrict(Sum, Low, High).

bounds_of(Quantity, Low-High) :-
    range(Quantity, Low, High).

% Each two of three amounts make at least 10. Only all sums together show that
% the three make at least 15.
triangle(Most, Amounts, Sums) :-
    Amounts = [A, B, C],
    maplist(quantity(0, 10), Amounts),
    maplist(bounded_sum, [[1*A, 1*B], [1*B, 1*C], [1*A, 1*C], [1*A, 1*B, 1*C]],
            [10, 10, 10, 0], [20, 20, 20, Most], Sums),
    settle(Sums).

% Three random sums over four amounts in 0..3: Factors-Low-High for each.
random_system(Seed, Sums) :-
    new_rng(Seed, Rng),
    length(Sums, 3),
    maplist(random_sum(Rng), Sums).

random_sum(Rng, Factors-Low-High) :-
    length(Factors, 4),
    maplist(pick(Rng, [-3, -1, -1, 1, 1, 2]), Factors),
    pick(Rng, [-4, -2, -1, 0, 1, 3, 5], Low),
    draw(Rng, 2, Width),
    High is Low + Width.

add_product(Factor, Value, Sum0, Sum) :- Sum is Sum0 + Factor * Value.
term(Factor, Quantity, Factor*Quantity).

satisfies(Values, Factors-Low-High) :-
    foldl(add_product, Factors, Values, 0, Sum),
    between(Low, High, Sum).

by_enumeration(Sums, Values) :-
    length(Values, 4),
    maplist(between(0, 3), Values),
    maplist(satisfies(Values), Sums).

by_propagation(Sums, Values) :-
    length(Amounts, 4),
    maplist(quantity(0, 3), Amounts),
    maplist(state_sum(Amounts), Sums, Stated),
    settle(Stated),
    new_rng(1, Rng),
    relaxation(Amounts, Stated, Rng, 1000000, Relaxation),
    maplist(try_value(Relaxation), Amounts, Values).

state_sum(Amounts, Factors-Low-High, Sum) :-
    maplist(term, Factors, Amounts, Terms),
    bounded_sum(Terms, Low, High, Sum).

try_value(Relaxation, Quantity, Value) :-
    between(0, 3, Value),
    narrow(Quantity, Value, Value),
    relaxation_allows(Relaxation).

:- begin_tests(sums).

test(bounds_travel, Bounds == [3-5, 5-7, 1-3]) :-
    maplist(quantity, [0, 0, 0], [5, 9, 3], [A, B, C]),
    bounded_sum([1*A, 1*B], 10, 10, First),
    bounded_sum([1*B, -1*C], 4, 4, Second),
    settle([First, Second]),
    maplist(bounds_of, [A, B, C], Bounds).
test(rounding, fail) :-
    maplist(quantity(0, 1), [A, B]),
    bounded_sum([2*A, 2*B], 3, 3, Sum),
    settle([Sum]).
test(undone_on_backtracking, Bounds == 0-5) :-
    quantity(0, 5, A),
    \+ \+ narrow(A, 2, 3),
    bounds_of(A, Bounds).
test(same_solutions_as_enumeration, true(Total > 50)) :-
    aggregate_all(count, ( between(1, 400, Seed), random_system(Seed, Sums),
                           by_enumeration(Sums, _) ), Total),
    forall(( between(1, 400, Seed), random_system(Seed, Sums) ),
           ( findall(Values, by_enumeration(Sums, Values), All),
             findall(Values, by_propagation(Sums, Values), All)
           )).

:- end_tests(sums).

:- begin_tests(relaxation).

test(refutes_what_propagation_cannot) :-
    triangle(14, Amounts, Sums),
    maplist(term, [1, 2, 3], Amounts, Priced),
    new_tableau(Priced, Sums, Tableau),
    dual_simplex(Tableau, 1000, _, clash(Weighted)),
    refutes(Weighted).
test(finds_the_only_values, Rounded == [5, 5, 5]) :-
    triangle(15, Amounts, Sums),
    maplist(term, [1, 2, 3], Amounts, Priced),
    new_tableau(Priced, Sums, Tableau),
    dual_simplex(Tableau, 1000, _, feasible),
    maplist(tableau_value(Tableau), Amounts, Values),
    maplist(round, Values, Rounded).
test(out_of_work_is_no_proof) :-
    triangle(14, Amounts, Sums),
    maplist(term, [1, 2, 3], Amounts, Priced),
    new_tableau(Priced, Sums, Tableau),
    dual_simplex(Tableau, 0, _, limit).
test(weights_prove_only_what_is_true, Refuted == [14]) :-
    findall(Most,
            ( between(14, 15, Most),
              triangle(Most, Amounts, Sums),
              maplist(quantity_tag, Amounts, [1, 2, 3]),
              maplist(term, [0.5, 0.5, 0.5000001, -1.0], Sums, Weighted),
              refutes(Weighted)
            ),
            Refuted).

:- end_tests(relaxation).

% What the counts model says with no counting checks before it.
verdict(Weeks, Groups, Facts, Verdict) :-
    small_grid(Weeks, Groups, Facts, Grid),
    counts_search(Grid, [nodes(400)], Outcome),
    functor(Outcome, Verdict, _).

% Rule alone makes the difference.
decides(Rule, Weeks, Groups, Facts) :-
    verdict(Weeks, Groups, Facts, counts),
    verdict(Weeks, Groups, [Rule|Facts], infeasible).

:- begin_tests(counts_model).

test(the_only_counts, Counts == [count(1, 0, 2, 2), count(1, 2, 4, 2)]) :-
    small_grid([4], 4, [p(1, days(2)), capacity(practical(1), [run(0, 4, 2)])], Grid),
    counts_search(Grid, [], counts(Counts)).
test(no_practicals, Counts == []) :-
    small_grid([4], 2, [], Grid),
    counts_search(Grid, [], counts(Counts)).
test(seeds_give_other_counts, true(Different >= 5)) :-
    small_grid([5, 5], 6, [p(1, days(2)), aligned(1)], Grid),
    findall(Counts,
            ( between(1, 10, Seed), counts_search(Grid, [seed(Seed)], counts(Counts)) ),
            All),
    sort(All, Distinct),
    length(Distinct, Different).
test(too_few_places_on_a_day_that_nobody_has_free) :-
    decides(capacity(practical(2), [run(0, 1, 1)]), [3], 4,
            [p(1, days(1)), p(2, days(1)), p(3, days(1)), no_start(3, [0]),
             capacity(practical(1), [run(0, 3, 2)])]).
test(after_needs_those_who_have_ended) :-
    decides(after(2, [1]), [3], 2,
            [p(1, days(1)), p(2, days(1)), capacity(practical(1), [run(0, 1, 0)]),
             capacity(practical(2), [run(0, 3, 1)])]).
test(followed_by_needs_places_in_both) :-
    decides(followed_by(1, 2), [4], 3,
            [p(1, days(1)), p(2, days(1)), capacity(practical(1), [run(0, 1, 1), run(2, 3, 1)]),
             capacity(practical(2), [run(2, 3, 0)])]).
test(start_days_must_cover_the_least_load) :-
    decides(start_days(1, 0, 2), [6], 9, [p(1, days(2)), min_load(practical(1), [run(0, 5, 1)])]).
test(resource_within_a_window) :-
    decides(capacity(resource(1), [run(0, 2, 1)]), [5], 2,
            [resource(1, lab), p(1, days(1), [uses([1])]), p(2, days(1), [uses([1])]),
             starts(1, [0, 1]), starts(2, [0, 1])]).
test(subset_of_the_groups) :-
    decides(no_start(2, [2]), [3], 3,
            [p(1, days(2), [groups([1])]), p(2, days(1), [groups([1])]),
             p(3, days(1), [groups([2, 3])]), no_start(1, [1])]).
test(pool) :-
    decides(capacity(practical(2), [run(0, 2, 0)]), [2], 3,
            [p(1, days(1)), p(2, days(1)), pool(1, pool, [1, 2], [1, 1, 1]),
             capacity(practical(1), [run(0, 2, 1)])]).
test(three_groups_that_come_in_pairs) :-
    decides(min_to_run(practical(1), 2), [4], 3,
            [p(1, days(1)), capacity(practical(1), [run(0, 4, 2)])]).
test(quota_that_leaves_no_day_free) :-
    decides(quota(1, busy, [min(3)]), [3], 2,
            [p(1, days(1), [times(0-inf)]), p(2, days(1), [times(0-inf)]),
             capacity(practical(1), [run(0, 1, 1)]), capacity(practical(2), [run(0, 1, 0)])]).
test(ward_whose_units_cannot_fill_the_week) :-
    decides(min_load(ward(1, 1), [run(0, 5, 1)]), [5], 4,
            [p(1, days(2), [sites([1, 2])]), capacity(ward(1, 1), [run(0, 5, 1)])]).
% Whoever has the short practical on day 1 would have nothing to do on day 0.
test(nobody_takes_a_practical_twice) :-
    decides(min_load(practical(2), [run(1, 2, 1)]), [5], 5,
            [p(1, days(2)), p(2, days(1)), p(3, days(2))]).
% Groups 1 to 3 have no day free, so their short practical falls on day 0, 2 or 4.
test(flows_of_the_busy_groups, Outcome == infeasible) :-
    small_grid([5], 5, [p(1, days(2), [groups([1, 2, 3])]), p(2, days(2), [groups([1, 2, 3])]),
                        p(3, days(1)), capacity(practical(3), [run(0, 3, 1), run(4, 5, 0)])], Grid),
    counts_search(Grid, [nodes(0)], Outcome).

:- end_tests(counts_model).

:- begin_tests(stages).

% All paths, for five days that three practicals fill.
network(Facts, Most, Moves) :-
    small_grid([5], 1, [p(1, days(1)), p(2, days(2)), p(3, days(2))|Facts], Grid),
    grid_tables(Grid, Tables),
    practical_kinds(Tables, Kinds),
    findall(span(P, From, To),
            ( member(P-Length, [1-1, 2-2, 3-2]), between(0, 4, From),
              To is From + Length, To =< 5
            ),
            Spans),
    stages(Grid, Kinds, Spans, [1-exactly(1), 2-exactly(1), 3-exactly(1)], Most, Stages),
    Stages = [First-_|_],
    findall(Path, path(Stages, First, Path), Paths),
    msort(Paths, Moves).

path(Stages, Stage, Path) :-
    (   memberchk(Stage-Moves, Stages)
    ->  member(What-Next, Moves), Path = [What|Rest], path(Stages, Next, Rest)
    ;   Path = []
    ).

test(kinds, Paths == [[1, 2, 2], [2, 1, 2], [2, 2, 1]]) :-
    network([], 99, Paths).
test(after, Paths == [[1, 3, 2], [3, 1, 2], [3, 2, 1]]) :-
    network([after(2, [3])], 99, Paths).
test(followed_by, Paths == [[2, 1, 3], [3, 2, 1]]) :-
    network([followed_by(2, 1)], 99, Paths).
test(too_large, fail) :-
    network([], 3, _).

:- end_tests(stages).
