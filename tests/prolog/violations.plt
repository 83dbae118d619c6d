:- use_module('../../prolog/blocks/facts').
:- use_module('../../prolog/blocks/violations').

:- begin_tests(violations).

% Two groups may take two practicals of two days, at two sites, within six days.
broken(Facts, Units, Violations) :-
    Properties = [times(0-2), sites([1, 2])],
    facts_problem([ days([a, b, c, d, e, f]), weeks([0, 3]), group(1, a), group(2, b),
                    site(1, north), site(2, south),
                    practical(1, a, days(2), Properties), practical(2, b, days(2), Properties)
                  | Facts
                  ],
                  Problem),
    violations(Problem, Units, Found),
    findall(Why-What, member(violation(Why, What, _), Found), Violations).

test(overlap, Found == [always(overlap)-overlap]) :-
    broken([], [unit(1, 1, 1, 0, 2), unit(1, 2, 1, 1, 3), unit(2, 1, 1, 1, 3)], Found).

test(enrolment, Found == [always(times(1))-enrolment(1, 1, 3, most(2))]) :-
    broken([], [unit(1, 1, 1, 0, 2), unit(1, 1, 1, 2, 4), unit(1, 1, 1, 4, 6)], Found).

test(an_unfinished_timetable_misses_lower_bounds, Bounds == [least(1)]) :-
    broken([fixed(2, 1, 0, any)], [], Found),
    findall(Bound, member(fixed(2, 1)-count(2, _, 0, Bound), Found), Bounds).

test(each_pair_of_repeats, Found == [after(2)-pair(before), after(2)-pair(before)]) :-
    broken([after(2, [1])], [unit(1, 2, 1, 0, 2), unit(1, 1, 1, 2, 4), unit(1, 1, 1, 4, 6)], Found).

test(next, Found == [followed_by(1)-next([2])]) :-
    broken([followed_by(1, 2)], [unit(1, 1, 1, 0, 2), unit(1, 2, 1, 3, 5), unit(2, 1, 1, 0, 2)],
           Found).

test(seats, Found == [seats(site(1))-load(site(1), students, 1, 2, 7, most(6))]) :-
    broken([size(1, 6), seats(site(1), [run(0, 6, 6)])],
           [unit(1, 1, 1, 0, 2), unit(2, 2, 1, 1, 3)], Found).

test(leave_is_no_cover, Found == [min_load(Owner)-load(Owner, present, 1, 2, 0, least(1))]) :-
    Owner = practical(1),
    broken([leave(1, [1]), min_load(Owner, [run(0, 2, 1)])], [unit(1, 1, 1, 0, 2)], Found).

test(no_load_keeps_min_to_run, Days == [0-1, 2-3]) :-
    broken([min_to_run(practical(1), 2)], [unit(1, 1, 1, 0, 2), unit(2, 1, 1, 1, 3)], Found),
    findall(Start-End, member(_-load(_, running, Start, End, 1, least(2)), Found), Days).

test(start_sets, Found == [aligned(1)-disjoint(1), start_days(1)-start_set(1, 2, most(1))]) :-
    broken([aligned(1), start_days(1, 0, 1)], [unit(1, 1, 1, 0, 2), unit(2, 1, 1, 1, 3)], Found).

:- end_tests(violations).
