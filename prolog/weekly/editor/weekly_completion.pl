:- module(weekly_completion,
          [ completion/6,               % +Problem, +Chosen, +Loose, +Decided, +Options, -Outcome
            clash/5                     % +Problem, +Classes, +Decided, +Options, -Conflict
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(ordsets)).
:- use_module('../../engine/explain/conflict').
:- use_module('../../engine/explain/trial').
:- use_module('../../engine/run').
:- use_module('../explain/weekly_explain', []).
:- use_module('../search/weekly_search').
:- use_module('../weekly_lower').
:- use_module('../weekly_problem').
:- use_module('../weekly_violations').

/** <module> From an unfinished weekly timetable to one that has some classes, or all

The planner's decisions reach the search as `decided` rules, so it cannot backtrack over
them, and a conflict can name them. A class is class(C, N), and lists of them are ordered.
*/

%!  completion(+Problem, +Chosen, +Loose, +Decided, +Options, -Outcome) is det.
%
%   Give the Chosen classes all their meetings. The Decided stay, and as many of the Loose as
%   can. Options are those of search/3, and look_ahead(false). Outcome is one of:
%
%     - solved(Meetings), which may have further meetings than were asked for.
%     - infeasible(Classes): these have no timetable with the decisions on them.
%     - unknown.

completion(Problem, Chosen, Loose, Decided, Options, Outcome) :-
    with_run(Options, complete(Problem, Chosen, Loose, Decided, Options), Notes),
    option(outcome(Outcome), Notes, unknown).

complete(Problem, Chosen, Loose, Decided, Options, Run) :-
    append(Decided, Loose, Placed),
    classes_of(Placed, Begun),
    ord_union(Chosen, Begun, Needed),
    (   violations(Problem, Decided, [violation(_, _, Meetings)|_])
    ->  classes_of(Meetings, Classes),
        note(Run, outcome(infeasible(Classes)))
    ;   short_try(Problem, Chosen, Needed, Loose, Run, Classes),
        deciding(Problem, Classes, Placed, Around),
        search_noting(Around, [effort(2), improve(false)|Options], Run, Result),
        memberchk(Result, [solved, stopped])
    ->  (   Result == solved, is_scored(Problem)
        ->  % Most of what looks ahead is dropped, so its score is worth only a short search.
            (   Classes == Needed -> Effort = inf ; Effort = 3 ),
            search_noting(Around, [effort(Effort), previous(Placed)|Options], Run, _)
        ;   true
        )
    ;   deciding(Problem, Needed, Decided, Held),
        search_noting(Held, [previous(Placed)|Options], Run, Result),
        (   Result == infeasible -> note(Run, outcome(infeasible(Needed))) ; true )
    ).

% Mostly nothing has to move. The first try looks ahead: it has the other classes of the chosen
% ones' groups too, so that lectures leave time for the seminars.
short_try(Problem, Chosen, Needed, _, Run, Ahead) :-
    run_option(Run, look_ahead(true), true),
    findall(G, ( member(class(C, N), Chosen), class_group(Problem, C, N, G) ), All),
    sort(All, Groups),
    findall(class(C, N), ( class_group(Problem, C, N, G), ord_memberchk(G, Groups) ), Found),
    sort(Found, Fellows),
    ord_union(Needed, Fellows, Ahead),
    Ahead \== Needed.
short_try(_, _, Needed, [_|_], _, Needed).

class_group(Problem, C, N, G) :-
    problem_class(Problem, C, N, Class),
    class_person(Class, group(G)).

classes_of(Meetings, Classes) :-
    findall(class(C, N), member(meeting(C, N, _, _, _, _), Meetings), All),
    sort(All, Classes).

deciding(Problem, Classes, Meetings, Deciding) :-
    only_classes(Classes, Problem, Fewer),
    problem_rules(Fewer, Rules),
    findall(decided(Meeting), member(Meeting, Meetings), Decisions),
    append(Rules, Decisions, All),
    with_rules(All, Fewer, Deciding).

% The search ends a little before the run does, so that it can hand in its best timetable.
search_noting(Problem, Options, Run, Result) :-
    (   seconds_left(Run, Left) -> Seconds is 0.98 * Left - 0.1 ; Seconds = none ),
    search(Problem, [time_limit(Seconds)|Options], Notes),
    memberchk(status(Status), Notes),
    memberchk(meetings(Meetings), Notes),
    (   Status == solved -> note(Run, outcome(solved(Meetings))) ; true ),
    (   memberchk(stopped(_), Notes) -> Result = stopped ; Result = Status ).

%!  clash(+Problem, +Classes, +Decided, +Options, -Conflict) is det.
%
%   The Classes have no timetable with the Decided meetings. Conflict is conflict(Keys, Reasons),
%   with as few of the decisions and the rules as there is time to find. Options are those of
%   with_run/3.

clash(Problem, Classes, Decided, Options, conflict(Keys, Reasons)) :-
    include(is_of(Classes), Decided, Own),
    deciding(Problem, Classes, Own, Deciding),
    with_run(Options, narrow(Deciding), Notes),
    (   memberchk(core(Core), Notes) -> core_keys(Core, Keys) ; problem_keys(Deciding, Keys) ),
    option(reasons(Reasons), Notes, []).

is_of(Classes, meeting(C, N, _, _, _, _)) :-
    ord_memberchk(class(C, N), Classes).

narrow(Problem, Run) :-
    make_trial([domain(weekly_explain), run(Run), problem(Problem)], Trial),
    first_core(Trial, note_core(Run), Counted),
    foldl(shrink(Trial, note_core(Run)), [1, 3], Counted, Core),
    core_keys(Core, Keys),
    ask(Trial, counted_reasons(Problem, Keys, Reasons)),
    note(Run, reasons(Reasons)).

note_core(Run, Core) :-
    note(Run, core(Core)).
