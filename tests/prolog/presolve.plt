% Each argument of presolve/2, in a case where it decides and in one just beside it.

:- use_module('../../prolog/blocks/classes').
:- use_module('../../prolog/blocks/grid').
:- use_module('../../prolog/blocks/proofs/presolve').
:- use_module('../../prolog/blocks/proofs/packing').
:- use_module(small_problems).

% The first days left for each enrolment of the last class: as must(Days) or may(Days)
% if it is taken once at most, else as times(Min, Max, Days).
left(Weeks, Groups, Facts, Left) :-
    small_grid(Weeks, Groups, Facts, Grid),
    (   presolve(Grid, Tighter)
    ->  grid_classes(Tighter, Classes),
        last(Classes, Class),
        class_enrolments(Class, Enrolments),
        maplist(enrolment_days(Grid), Enrolments, Left)
    ;   Left = refuted
    ).

enrolment_days(Grid, enrolment(_, Min, Max, Options), Left) :-
    findall(Day, ( member(option(From, _, _), Options), slot_day(Grid, From, Day) ), Days),
    (   Max > 1 -> Left = times(Min, Max, Days) ; Min > 0 -> Left = must(Days) ; Left = may(Days) ).

% Groups is the most that the checks let through.
holds_just(Groups, Weeks, Facts) :-
    left(Weeks, Groups, Facts, [_|_]),
    succ(Groups, More),
    left(Weeks, More, Facts, refuted).

capacity(Owner, N, capacity(Owner, [run(0, 99, N)])).

:- begin_tests(one_group).

test(after, Left == [must([0, 1]), must([2, 3])]) :-
    left([4], 1, [p(1, days(2)), p(2, days(1)), after(2, [1])], Left).
test(cycle, Left == refuted) :-
    left([5], 1, [p(1, days(1)), p(2, days(1)), after(2, [1]), after(1, [2])], Left).
test(after_binds_only_who_takes_both, Left == [must([0])]) :-
    left([1], 1, [p(1, days(1), [groups([])]), p(2, days(1)), after(2, [1])], Left).
test(followed_by_stops_at_a_break, Left == [must([0, 2]), must([1, 3])]) :-
    left([2, 2], 1, [breaks([2]), p(1, days(1)), p(2, days(1)), followed_by(1, 2)], Left).
test(days_covered_by_every_span, Left == [must([1, 2]), must([0, 1, 4])]) :-
    left([5], 1, [p(1, days(3)), p(2, days(1)), starts(1, [1, 2])], Left).
test(too_much_work, Left == refuted) :-
    left([5], 1, [p(1, days(2)), p(2, days(2)), p(3, days(2))], Left).
test(lengths_that_leave_a_gap_before_the_break, Left == refuted) :-
    findall(p(P, days(2)), between(1, 5, P), Practicals),
    left([5, 5], 1, [breaks([5])|Practicals], Left).

test(required_elective_is_a_must, Left == [may([0, 1, 2]), must([0, 1, 2]), may([1, 2])]) :-
    left([3], 1, [p(1, days(1)), p(2, days(1)), p(3, days(1)),
                  pool(1, pool, [1, 2, 3], [2]), requires(3, [2])], Left).
test(elective_that_requires_too_much, Left == [must([0, 1]), may([])]) :-
    left([2], 1, [p(1, days(1)), p(2, days(1)), pool(1, pool, [1, 2], [1]), requires(2, [1])],
         Left).
test(after_either_elective, Last == must([1, 2])) :-
    left([3], 1, [p(1, days(1)), p(2, days(1)), p(3, days(1)),
                  pool(1, pool, [1, 2], [1]), after(3, [1, 2])], [_, _, Last]).

test(pinned_repeat_clears_its_span, Left == [times(2, 2, [0, 3, 4]), must([2, 3, 4, 5])]) :-
    left([6], 1,
         [p(1, days(2), [times(2-2)]), p(2, days(1)), fixed(1, 1, 0, any), no_start(1, [2])],
         Left).
test(no_time_for_more, Left == [times(2, 2, [0, 1, 2, 3]), must([0, 1, 2])]) :-
    left([4], 1, [p(1, days(1), [times(2-inf)]), p(2, days(2))], Left).
test(quota_raises_the_least, Left == [times(2, 3, [0, 1, 2]), may([0, 1, 2])]) :-
    left([3], 1,
         [p(1, days(1), [times(0-inf)]), p(2, days(1), [times(0-1)]), quota(1, q, [min(3)])],
         Left).
test(quota_lowers_the_most, Left == [times(1, 2, [0, 1, 2, 3]), must([0, 1, 2, 3])]) :-
    left([4], 1, [p(1, days(1), [times(1-inf)]), p(2, days(1)), quota(1, q, [max(3)])], Left).
test(quota_that_pins_have_filled, Left == [times(2, 2, [1, 3]), may([])]) :-
    left([2, 2, 2, 1], 1,
         [ p(1, days(2), [times(2-3)]), p(2, weeks(1)), pool(1, pool, [1, 2], [2]),
           quota(1, q, [window(2), min(1), max(2)]), fixed(1, 1, 1, any), fixed(1, 1, 3, any)
         ],
         Left).
test(gap_limits_the_repeats, Left == [times(1, 2, [0, 1, 2, 3, 4])]) :-
    left([5], 1, [p(1, days(1), [times(1-inf)]), apart(1, [gap(1, days(2))])], Left).
test(gap_around_a_pin, Left == [must([2]), must([0, 4])]) :-
    left([5], 1, [p(1, days(1)), p(2, days(1)), fixed(1, 1, 2, any), apart(1, [gap(2, days(1))])],
         Left).
test(after_all_repeats, Left == [times(2, 3, [0, 1, 2]), must([2, 3])]) :-
    left([4], 1, [p(1, days(1), [times(2-inf)]), p(2, days(1)), after(2, [1])], Left).

:- end_tests(one_group).

:- begin_tests(supply).

test(capacity) :-
    capacity(practical(1), 2, Rule),
    holds_just(4, [5], [p(1, days(2)), Rule]).
test(aligned_spans_cannot_interlock) :-
    Rule = capacity(practical(1), [run(0, 1, 1), run(1, 2, 2), run(2, 3, 1)]),
    holds_just(2, [3], [p(1, days(2)), Rule]),
    holds_just(1, [3], [p(1, days(2)), Rule, aligned(1)]).
test(aligned_span_that_wastes_room, Left == [must([0, 2])]) :-
    capacity(practical(1), 1, Rule),
    left([4], 2, [p(1, days(2)), Rule, aligned(1)], Left).
test(pin_of_another_group, Left == [must([1, 3])]) :-
    left([5], 2, [p(1, days(2)), aligned(1), fixed(1, 1, 1, any)], Left).
test(few_start_days) :-
    capacity(practical(1), 2, Rule),
    holds_just(4, [5], [p(1, days(1)), Rule, start_days(1, 0, 2)]).
test(many_start_days, Few == refuted) :-
    Facts = [p(1, days(1)), start_days(1, 3, 5)],
    left([5], 3, Facts, [_]),
    left([5], 2, Facts, Few).
test(min_load, Few == refuted) :-
    Facts = [p(1, days(2)), min_load(practical(1), [run(0, 6, 1)])],
    left([6], 3, Facts, [_]),
    left([6], 2, Facts, Few).
test(resource) :-
    capacity(resource(1), 1, Rule),
    holds_just(2, [5], [resource(1, lab), p(1, days(1), [uses([1])]), p(2, days(1), [uses([1])]),
                        Rule]).
test(wards) :-
    maplist(capacity, [ward(1, 1), ward(1, 2)], [1, 2], Rules),
    holds_just(6, [2], [p(1, days(1), [sites([1, 2])])|Rules]).
test(max_per_group, Left == refuted) :-
    Facts = [p(1, days(1), [sites([1])]), p(2, days(1), [sites([1])])],
    left([3], 1, [max_per_group(1, 2)|Facts], [_, _]),
    left([3], 1, [max_per_group(1, 1)|Facts], Left).
test(pool, Left == refuted) :-
    maplist(capacity, [practical(1), practical(2)], [1, 1], Rules),
    Facts = [p(1, days(1)), p(2, days(1))|Rules],
    left([1], 3, [pool(1, pool, [1, 2], [1, 1, 0])|Facts], [_, _]),
    left([1], 3, [pool(1, pool, [1, 2], [1, 1, 1])|Facts], Left).

test(repeats) :-
    capacity(practical(1), 1, Rule),
    holds_just(2, [5], [p(1, days(1), [times(2-2)]), Rule]).
test(days_with_too_few_seats, Left == [must([1, 2])]) :-
    left([3], 1, [size(1, 4), p(1, days(1)), seats(practical(1), [run(0, 1, 3)])], Left).
test(too_few_takers_to_run, Few == refuted) :-
    Facts = [p(1, days(1)), min_to_run(practical(1), 3)],
    left([2], 3, Facts, [_]),
    left([2], 2, Facts, Few).
test(whole_sites) :-
    maplist(capacity, [site(1), site(2)], [1, 1], Rules),
    holds_just(3, [3], [p(1, days(1), [sites([1, 2])]), p(2, days(1), [sites([1, 2])])|Rules]).

test(most_beside_each_aligned_span, Most-Besides == 5-[3, 0, 2]) :-
    most_aligned([places(0, 2, 2), places(1, 3, 4), places(2, 4, 3)], Most, Besides).

:- end_tests(supply).
