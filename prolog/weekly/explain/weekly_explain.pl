:- module(weekly_explain,
          [ facts_why_not/3             % +Facts, +Options, -Notes
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences)).
:- use_module('../../engine/explain/inquiry').
:- use_module('../../engine/grouping').
:- use_module('../../engine/run').
:- use_module('../proofs/weekly_counting').
:- use_module('../search/weekly_search').
:- use_module('../weekly_facts').
:- use_module('../weekly_grid').
:- use_module('../weekly_lower').
:- use_module('../weekly_problem').
:- use_module(weekly_easing).

/** <module> Why there is no weekly timetable

This module is its domain for engine/explain/, which calls what is defined or imported here.
A reason is a witness of weekly_counting.pl, or seats(Class, Students, Seats) if a class
is too large for each room that it may have.
*/

:- public outcome/4, fair_effort/3, suspects/3, symmetric_keys/3, key_batches/3,
          rule_candidates/3, frame_candidates/5, counted_reasons/3, tried_reasons/5.

most_rules_tried(12).
% No cure has teaching before 07:00 or after 22:00.
longest_day(420, 1320).

%!  facts_why_not(+Facts, +Options, -Notes) is det.
%
%   See inquiry/4. Options may have seed(N), and spare_day(D) for a day that a cure may
%   make a workday. The windows of the Facts must then cover that day too.

facts_why_not(Facts, Options, Notes) :-
    facts_problem(Facts, Problem),
    inquiry(weekly_explain, Problem, Options, Notes).

outcome(Run, Problem, Effort, Outcome) :-
    run_option(Run, seed(First), 0),
    Seed is First + Effort,
    search(Problem, [effort(Effort), seed(Seed), improve(false)], Notes),
    memberchk(status(Status), Notes),
    memberchk(meetings(Meetings), Notes),
    (   Status == solved -> Outcome = solved(Meetings) ; Outcome = Status ).

% Each round of the search takes longer with more classes.
fair_effort(Problem, Offset, Effort) :-
    findall(C, problem_class(Problem, C, _, _), Classes),
    length(Classes, Count),
    (   Count =< 50 -> Fair = 3 ; Fair = 2 ),
    Effort is max(1, Fair + Offset).

                 /*******************************
                 *           CONFLICTS          *
                 *******************************/

suspects(_, _, _) :-
    fail.

symmetric_keys(_, Key, [Key]).

% What is hard to change is dropped first, so that the conflict tends to keep the rest.
key_batches(_, Keys, Batches) :-
    easiest_first(Keys, Easiest),
    reverse(Easiest, Batches).

easiest_first(Keys, Batches) :-
    map_list_to_pairs(difficulty, Keys, Pairs),
    grouped(Pairs, Grouped),
    pairs_values(Grouped, Batches).

counted_reasons(Problem, Keys, Reasons) :-
    only_keys(Problem, Keys, Conflicting),
    problem_grid(Conflicting, Grid),
    (   witness(Keys, Grid, Witness)
    ->  once(reason(Witness, Conflicting, Reason)),
        Reasons = [Reason]
    ;   Reasons = []
    ).

% Where a closed room is to blame, its hours say more than those of a group that meets in it.
witness(Keys, Grid, Witness) :-
    (   lone_shortage(Grid, Witness)
    ;   memberchk(closed(room(_)), Keys),
        shortage(Grid, Witness),
        Witness = short(rooms(_), _, _, _, _, _)
    ;   shortage(Grid, Witness)
    ).

tried_reasons(_, _, _, Reasons, Reasons).

reason(no_place(class(C, N)), Problem, seats(class(C, N), Size, Most)) :-
    problem_course(Problem, C, course(_, _, _, room)),
    findall(Seats, offered_seats(Problem, C, Seats), Offered),
    max_member(Most, Offered),
    problem_class(Problem, C, N, class(_, _, _, _, Size, _)),
    Most @< Size.
reason(Witness, _, Witness).

offered_seats(Problem, C, Seats) :-
    problem_room(Problem, R, _),
    forall(problem_primitive(Problem, filter(_, course(C), in_rooms(Rs))), memberchk(R, Rs)),
    (   problem_primitive(Problem, filter(_, room(R), size_up_to(Most)))
    ->  Seats = Most
    ;   Seats = inf
    ).

                 /*******************************
                 *             CURES            *
                 *******************************/

% The kinds of rule take turns, so that the cures differ.
rule_candidates(Problem, Keys, Candidates) :-
    exclude(seats_of_smaller_room(Problem, Keys), Keys, Sensible),
    easiest_first(Sensible, Batches),
    Turns = order_by([asc(Turn)], ( member(Batch, Batches), nth1(Turn, Batch, Next) )),
    most_rules_tried(Most),
    findall([[drop(Next)]], limit(Most, Turns), Candidates).

% Only the largest room of a conflict is given more seats, as it lacks the fewest.
seats_of_smaller_room(Problem, Keys, seats(R)) :-
    problem_room(Problem, R, room(_, _, Seats)),
    member(seats(Other), Keys),
    problem_room(Problem, Other, room(_, _, More)),
    More-Other @> Seats-R.

frame_candidates(Run, Problem, _, _, frame([], [Later], [Earlier, Longer])) :-
    problem_hours(Problem, hours(From, To, Step)),
    longest_day(First, Last),
    findall(More, ( member(Minutes, [1, 60, 120, 240]), More is -(-Minutes div Step) * Step ), All),
    sort(All, Stretches),
    findall([ends(End)], ( member(More, Stretches), End is To + More, End =< Last ), Later),
    findall([begins(Start)],
            ( member(More, Stretches), Start is From - More, Start >= First ),
            Earlier),
    findall([workday(D)], ( run_option(Run, spare_day(D), none), D \== none ), Longer).
