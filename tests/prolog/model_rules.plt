% Each test lists all timetables of a case in which one rule decides.

:- use_module(small_problems).

:- begin_tests(model_rules).

test(days, All == [[0], [1], [2]]) :-
    timetables([2, 2], 1, [p(1, days(2))], All).
test(weeks_of_varying_length, All == [[0, 4], [4, 0], [4, 1], [4, 2]]) :-
    timetables([4, 2], 1, [p(1, weeks(1)), p(2, days(2))], All).
test(longer_than_the_term, All == []) :-
    timetables([2, 2], 1, [p(1, weeks(3))], All).
test(break, All == [[0], [2]]) :-
    timetables([2, 2], 1, [breaks([2]), p(1, days(2))], All).
test(spans_breaks, All == [[0], [1], [2]]) :-
    timetables([2, 2], 1, [breaks([2]), p(1, days(2), [spans_breaks(true)])], All).

test(no_overlap, All == [[0, 2], [1, 0]]) :-
    timetables([3], 1, [p(1, days(2)), p(2, days(1))], All).
test(away, All == [[2]]) :-
    timetables([4], 1, [p(1, days(2)), away(1, [1])], All).
test(fixed, All == [[0, 1], [1, 1]]) :-
    timetables([2], 2, [p(1, days(1)), fixed(2, 1, 1, any)], All).

test(capacity, All == [[0, 2], [2, 0]]) :-
    timetables([4], 2, [p(1, days(2)), capacity(practical(1), [run(0, 4, 1)])], All).
test(capacity_that_changes, All == [[0, 2], [2, 0], [2, 2]]) :-
    Runs = [run(0, 1, 1), run(1, 2, 0), run(2, 3, 2)],
    timetables([3], 2, [p(1, days(1)), capacity(practical(1), Runs)], All).
test(capacity_zero, All == []) :-
    timetables([2], 1, [p(1, days(1)), capacity(practical(1), [run(0, 2, 0)])], All).
test(min_load, All == [[0, 1], [1, 0], [1, 1]]) :-
    timetables([2], 2, [p(1, days(1)), min_load(practical(1), [run(1, 2, 1)])], All).
test(uses, All == [[0, 1], [1, 0]]) :-
    timetables([2], 2,
               [ resource(1, lab), capacity(resource(1), [run(0, 2, 1)]),
                 p(1, days(1), [groups([1]), uses([1])]), p(2, days(1), [groups([2]), uses([1])])
               ],
               All).

test(after, All == [[0, 1], [0, 2], [1, 2]]) :-
    timetables([3], 1, [p(1, days(1)), p(2, days(1)), after(2, [1])], All).
test(after_binds_only_who_takes_both, All == [[0]]) :-
    timetables([1], 1, [p(1, days(1), [groups([])]), p(2, days(1)), after(2, [1])], All).
test(after_in_a_cycle, All == []) :-
    timetables([3], 1, [p(1, days(1)), p(2, days(1)), after(2, [1]), after(1, [2])], All).
test(followed_by, All == [[0, 1], [1, 2]]) :-
    timetables([3], 1, [p(1, days(1)), p(2, days(1)), followed_by(1, 2)], All).
test(followed_by_with_no_break_between, All == [[0, 1]]) :-
    timetables([2, 1], 1, [breaks([2]), p(1, days(1)), p(2, days(1)), followed_by(1, 2)], All).

test(starts, All == [[0], [2]]) :-
    timetables([3], 1, [p(1, days(1)), starts(1, [0, 2])], All).
test(no_start, All == [[1]]) :-
    timetables([3], 1, [p(1, days(1)), no_start(1, [0, 2])], All).

test(aligned, All == [[0, 0], [0, 2], [1, 1], [2, 0], [2, 2]]) :-
    timetables([4], 2, [p(1, days(2)), aligned(1)], All).
% The paper's chain has 4/2 links here, and no room for them.
test(aligned_with_fewer_starts_than_days_over_length, All == [[1, 1]]) :-
    timetables([4], 2, [p(1, days(2)), aligned(1), no_start(1, [0, 2])], All).
% The paper's X + D, with the shortest D, would let the units at 0 and 3 overlap.
test(aligned_with_many_holidays, All == [[0, 0], [0, 4], [3, 3], [4, 0], [4, 4]]) :-
    timetables([3, 1, 1, 1], 2, [p(1, weeks(2)), aligned(1)], All).
test(start_days_max, All == [[0, 0], [1, 1]]) :-
    timetables([2], 2, [p(1, days(1)), start_days(1, 0, 1)], All).
test(start_days_min, All == [[0, 1], [1, 0]]) :-
    timetables([2], 2, [p(1, days(1)), start_days(1, 2, 2)], All).
test(start_days_beyond_the_groups, All == []) :-
    timetables([3], 2, [p(1, days(1)), start_days(1, 3, 3)], All).

test(ward_capacity, All == [[0/1, 0/2], [0/2, 0/1], [0/2, 0/2]]) :-
    timetables([1], 2, [p(1, days(1), [sites([1, 2])]), capacity(ward(1, 1), [run(0, 1, 1)])], All).
test(ward_min_load, All == [[1/2]]) :-
    timetables([2], 1, [p(1, days(1), [sites([1, 2])]), min_load(ward(1, 2), [run(1, 2, 1)])], All).
test(barred, All == [[0/2]]) :-
    timetables([1], 1, [p(1, days(1), [sites([1, 2])]), barred(1, [ward(any, 1)])], All).
test(max_per_group, All == [[0/1, 1/2], [1/1, 0/2]]) :-
    timetables([2], 1,
               [p(1, days(1), [sites([1])]), p(2, days(1), [sites([1, 2])]), max_per_group(1, 1)],
               All).

test(electives, All == [[0, -], [-, 0]]) :-
    timetables([1], 1, [p(1, days(1)), p(2, days(1)), pool(1, pool, [1, 2], [1])], All).
test(after_an_elective_not_taken, All == [[0, -], [-, 0]]) :-
    Facts = [p(1, days(1)), p(2, days(1)), pool(1, pool, [1, 2], [1]), after(2, [1])],
    timetables([1], 1, Facts, All).
test(requires, All == [[0, 1, -], [0, -, 1], [1, -, 0]]) :-
    timetables([2], 1,
               [ p(1, days(1)), p(2, days(1)), p(3, days(1)),
                 pool(1, pool, [1, 2, 3], [2]), requires(2, [1])
               ],
               All).

test(times, All == [[0, 1], [0, 2], [1, 2]]) :-
    timetables([3], 1, [p(1, days(1), [times(2-2)])], All).
test(optional_repeats_come_last, All == [[0, 1], [0, -], [1, -], [-, -]]) :-
    timetables([2], 1, [p(1, days(1), [times(0-inf)])], All).
test(after_all_repeats, All == [[0, 1, 2], [0, -, 1], [0, -, 2], [1, -, 2]]) :-
    timetables([3], 1, [p(1, days(1), [times(1-2)]), p(2, days(1)), after(2, [1])], All).
test(some_repeat_fits_a_pin, All == [[0, 1], [1, 2]]) :-
    timetables([3], 1, [p(1, days(1), [times(2-2)]), fixed(1, 1, 1, any)], All).
test(repeats_have_start_days_of_their_own, All == [[0, 1, 0, 1], [0, 2, 0, 2], [1, 2, 1, 2]]) :-
    timetables([3], 2, [p(1, days(1), [times(2-2)]), start_days(1, 2, 2)], All).
test(each_repeat_is_followed_by_one_of_a_list, All == [[0, 2, 1, 3], [0, 2, 3, 1]]) :-
    timetables([4], 1,
               [ p(1, days(1), [times(2-2)]), p(2, days(1)), p(3, days(1)),
                 followed_by(1, [2, 3])
               ],
               All).
test(followed_by_an_elective, All == [[0, 1], [0, -], [1, -]]) :-
    timetables([2], 1, [p(1, days(1)), p(2, days(1), [times(0-1)]), followed_by(1, 2)], All).
test(same_site, All == [[0/1, 1/1], [0/2, 1/2]]) :-
    timetables([2], 1, [p(1, days(1), [times(2-2), sites([1, 2])]), same_site(1, [1])], All).
test(apart, All == [[0, 3], [3, 0]]) :-
    timetables([4], 1, [p(1, days(1)), p(2, days(1)), apart(1, [gap(2, days(2))])], All).
test(apart_from_itself, All == [[0, 3], [0, -], [1, 3], [1, -], [2, -], [3, -]]) :-
    timetables([2, 1, 1], 1, [p(1, days(1), [times(1-2)]), apart(1, [gap(1, weeks(1))])], All).
test(quota_in_a_window, All == [[0, 2], [0, 3], [1, 3]]) :-
    timetables([1, 1, 1, 1], 1,
               [p(1, weeks(1), [times(2-2)]), quota(1, q, [window(2), max(1)])], All).
test(quota_of_weeks_at_a_site, All == [[1/2, 0/2], [2/2, 0/2]]) :-
    timetables([2, 2], 1,
               [ p(1, days(2), [sites([1, 2])]), p(2, days(1), [sites([1, 2])]), starts(2, [0]),
                 quota(1, q, [sites([2]), count(weeks), min(2)]), barred(1, [ward(2, 1)])
               ],
               All).

test(seats, All == [[0, 0, 1], [1, 1, 0]]) :-
    Sizes = [size(1, 2), size(2, 2), size(3, 3)],
    timetables([2], 3, [p(1, days(1)), seats(practical(1), [run(0, 2, 4)])|Sizes], All).
test(min_to_run, All == [[0, 0], [1, 1]]) :-
    timetables([3], 2, [p(1, days(2)), min_to_run(practical(1), 2)], All).
test(leave_is_no_cover, All == [[0, 0], [0, 1]]) :-
    timetables([3], 2,
               [p(1, days(2)), leave(2, [0]), min_load(practical(1), [run(0, 1, 1)])], All).
test(capacity_of_a_whole_site, All == [[0/1, 0/2]]) :-
    timetables([1], 2,
               [ p(1, days(1), [groups([1]), sites([1])]),
                 p(2, days(1), [groups([2]), sites([1, 2])]),
                 capacity(site(1), [run(0, 1, 1)])
               ],
               All).

:- end_tests(model_rules).
