:- module(weekly_prompt,
          [ weekly_query/2              % +Query, +Problem
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(clpfd)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module('../../engine/prompting').
:- use_module('../../engine/rng').
:- use_module('../../engine/run').
:- use_module('../model/model_meetings').
:- use_module('../model/weekly_model').
:- use_module('../model/weekly_objective').
:- use_module('../search/ejection').
:- use_module('../search/occupancy').
:- use_module('../search/weekly_paper').
:- use_module('../search/weekly_search').
:- use_module('../weekly_grid').
:- use_module('../weekly_problem').

/** <module> The prompt's queries for a weekly timetable

blockplan.pl documents them. A course and the number of a class stand where a block query
has a group and a practical, and a time such as mon-'10:15' where it has a date.
*/

%!  weekly_query(+Query, +Problem) is nondet.

weekly_query(timetable(Options), Problem) :-
    search(Problem, Options, Notes),
    memberchk(status(Status), Notes),
    print_outcome(Status, Notes),
    memberchk(meetings(Meetings), Notes),
    print_meetings(Problem, Meetings).
weekly_query(post(Options), Problem) :-
    problem_grid(Problem, Grid),
    option(additions(Additions), Options, [propagators]),
    post_model(Grid, [additions(Additions)], Model),
    set_posted_model(weekly, Model).
weekly_query(variables(Field, Course, N, Variables), Problem) :-
    must_be(oneof([start, day, room, weeks, score]), Field),
    (   Field == score
    ->  posted_model(weekly, Model), model_cost(Model, Cost), Score #= -Cost, Variables = [Score]
    ;   named_meetings(Problem, Course, N, Meetings),
        maplist(variable(Field), Meetings, Variables)
    ).
weekly_query(slot(When, Time), Problem) :-
    problem_grid(Problem, Grid),
    findall(Named-Number, named_time(Grid, Named, Number), Times),
    (   ground(When)
    ->  (   memberchk(When-Found, Times) -> Time = Found
        ;   findall(Named, member(Named-_, Times), Names),
            throw(blockplan(no_such(time, When, Names)))
        )
    ;   member(When-Time, Times)
    ).
weekly_query(domains(Course, N), Problem) :-
    named_meetings(Problem, Course, N, Meetings),
    maplist(print_domains(Problem), Meetings).
weekly_query(solve(Options, Outcome, Backtracks), Problem) :-
    posted_model(weekly, Model),
    option(strategy(Strategy), Options, auto),
    must_be(oneof([auto, paper]), Strategy),
    merge_options(Options, [time_limit(60)], Limited),
    with_run(Limited, search_posted(Strategy, Problem, Model, Result), Notes),
    option(backtracks(Backtracks), Notes, 0),
    (   ( var(Result) ; Result == limit ) -> Outcome = unknown ; Outcome = Result ).
weekly_query(show(Group), Problem) :-
    posted_model(weekly, Model),
    problem_groups(Problem, Groups),
    name_number(group, Group, Groups, G),
    model_timetable(Model, All),
    include(is_attended_by(Problem, G), All, Meetings),
    print_meetings(Problem, Meetings).
weekly_query(help, Problem) :-
    problem_title(Problem, Title),
    findall(Query-Meaning, hint(Problem, Query, Meaning), Hints),
    print_hints(Title, Hints).

hint(_, timetable, 'plans as the command does').
hint(_, 'post, domains', 'posts the model, and shows the times at which each meeting can start').
hint(Problem, Query, 'searches under a constraint of your own') :-
    once(problem_class(Problem, C, 1, _)),
    problem_course(Problem, C, course(Label, _, _, _)),
    format(atom(Query), 'post, start(~q, 1, S), S #> 0, solve, show', [Label]).
hint(_, 'post, solve([strategy(paper)]), show', 'labels the lectures, and then each semester').

variable(start, Meeting, Start) :- meeting_start(Meeting, Start).
variable(day, Meeting, Day) :- meeting_day(Meeting, Day).
variable(room, Meeting, Room) :- meeting_room(Meeting, Room).
variable(weeks, Meeting, Weeks) :- meeting_weeks(Meeting, Weeks).

named_meetings(Problem, Course, N, Meetings) :-
    posted_model(weekly, Model),
    findall(Label, problem_course(Problem, _, course(Label, _, _, _)), Labels),
    name_number(course, Course, Labels, C),
    model_meetings(Model, All),
    include(is_of_class(C, N), All, Meetings),
    (   Meetings == [], nonvar(N)
    ->  findall(Number, problem_class(Problem, C, Number, _), Numbers),
        throw(blockplan(no_such(class, N, Numbers)))
    ;   true
    ).

is_of_class(C, N, Meeting) :-
    meeting_class(Meeting, Class),
    \+ \+ class_fact(Class, class(C, N, _, _, _, _)).

is_attended_by(Problem, G, meeting(C, N, _, _, _, _)) :-
    problem_class(Problem, C, N, class(_, _, Gs, _, _, _)),
    (   var(G) -> true ; memberchk(G, Gs) ).

named_time(Grid, Weekday-Clock, Time) :-
    grid_problem(Grid, Problem),
    problem_weekdays(Problem, Weekdays),
    member(Day-Weekday, Weekdays),
    grid_hours(Grid, hours(Opens, _, Minutes)),
    grid_steps(Grid, Steps),
    grid_stride(Grid, Stride),
    between(1, Steps, Number),
    Time is Day * Stride + Number - 1,
    clock(Opens + (Number - 1) * Minutes, Clock).

clock(Minutes, Clock) :-
    Hour is Minutes // 60,
    Minute is Minutes mod 60,
    format(atom(Clock), '~|~`0t~d~2+:~|~`0t~d~2+', [Hour, Minute]).

% Ejection does not see further constraints, so `auto` offers its timetable to the model,
% and turns to labelling if the model refuses it.
search_posted(auto, Problem, Model, Outcome, Run) =>
    run_option(Run, seed(Seed), 0),
    search(Problem, [seed(Seed), improve(false)], Notes),
    (   memberchk(status(infeasible), Notes)
    ->  Outcome = infeasible
    ;   memberchk(meetings(Timetable), Notes),
        model_grid(Model, Grid),
        model_meetings(Model, Meetings),
        maplist(adopt(Grid), Meetings, Timetable)
    ->  Outcome = solved
    ;   search_posted(paper, Problem, Model, Outcome, Run)
    ).
search_posted(paper, _, Model, Outcome, Run) =>
    model_grid(Model, Grid),
    run_option(Run, seed(Seed), 0),
    new_rng(Seed, Rng),
    new_occupancy(Grid, Occupancy),
    new_ejection(Occupancy, Rng, Ejection),
    label_in_stages(Model, Ejection, Run, Outcome).

adopt(Grid, Meeting, Found) :-
    once(meeting_place(Grid, Found, _, Place)),
    placed_at(Meeting, Place).

print_meetings(Problem, Meetings) :-
    sort(4, @=<, Meetings, ByStart),
    sort(3, @=<, ByStart, InOrder),
    maplist(print_meeting(Problem), InOrder).

print_meeting(Problem, meeting(C, N, Day, Start, R, Weeks)) :-
    problem_weekdays(Problem, Weekdays),
    memberchk(Day-Weekday, Weekdays),
    problem_course(Problem, C, course(Label, Minutes, _, _)),
    maplist(clock, [Start, Start + Minutes], [From, To]),
    format('~w ~w-~w  ~w (~d)', [Weekday, From, To, Label, N]),
    (   problem_room(Problem, R, room(Room, _, _)) -> format(' in ~w', [Room]) ; true ),
    problem_weeks(Problem, Count),
    (   length(Weeks, Count) -> nl ; format(', weeks ~w~n', [Weeks]) ).

print_domains(Problem, Meeting) :-
    meeting_class(Meeting, Class),
    class_fact(Class, class(C, N, _, _, _, _)),
    problem_course(Problem, C, course(Label, _, _, _)),
    format('~w (~d)', [Label, N]),
    forall(( member(Field, [start, room, weeks]), variable(Field, Meeting, Var) ),
           print_domain(Field, Var)),
    nl.
