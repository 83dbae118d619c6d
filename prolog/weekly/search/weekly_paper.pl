:- module(weekly_paper,
          [ paper/2,                    % +Ejection, +Run
            label_in_stages/4           % +Model, +Ejection, +Run, -Outcome
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module('../../engine/labelling').
:- use_module('../../engine/run').
:- use_module('../model/model_meetings').
:- use_module('../model/weekly_model').
:- use_module('../weekly_grid').
:- use_module('../weekly_problem').
:- use_module(ejection).
:- use_module(lectures).
:- use_module(meeting_labelling).
:- use_module(occupancy).

/** <module> The strategy `paper`: lectures first, then one semester after another

The first _stage_ has the lectures of all semesters: the courses with a single class. A
_semester_ is a set of groups that are linked by their courses, and its other classes are a
further stage. Each stage is labelled with the earlier ones fixed, so that the lectures are
blocked times, in a few fail-limited tries with changing heuristics.

A stage that is stuck sends the search back to the first, for another _round_ with a higher
limit. What was placed before is then tried first, but for the stuck semester's own lectures,
which take new places (lectures.pl). Being stuck proves nothing, so each round also ends in
a try on the whole problem.
*/

%!  paper(+Ejection, +Run) is semidet.
%
%   Give all tasks a place. If that fails, the run has the verdict `infeasible`, or none.

paper(Ejection, Run) :-
    note(Run, strategy(paper)),
    progress(Run, phase(labelling)),
    ejection_occupancy(Ejection, Occupancy),
    occupancy_grid(Occupancy, Grid),
    findall(Outcome-Places, once(post_and_label(Grid, Ejection, Run, Outcome, Places)), [Found]),
    (   Found = solved-Places
    ->  adopt_places(Occupancy, Places)
    ;   Found = infeasible-_,
        note(Run, verdict(infeasible)),
        fail
    ).

post_and_label(Grid, Ejection, Run, Outcome, Places) :-
    run_option(Run, additions(Additions), [propagators]),
    post_model(Grid, [additions(Additions)], Model),
    label_in_stages(Model, Ejection, Run, Outcome),
    (   Outcome == solved -> model_places(Model, Places) ; true ).
post_and_label(_, _, _, infeasible, _).

% Stages has semester(Lectures, Others) for each semester, both lists of classes.
stages(Grid, Stages) :-
    findall([Course|Gs]-[K],
            ( grid_class(Grid, K, Class),
              class_fact(Class, class(C, _, Groups, _, _, _)),
              Course is -C,
              sort(Groups, Gs)
            ),
            Parts),
    foldl(join, Parts, [], Joined),
    pairs_values(Joined, Lists),
    sort(Lists, Semesters),
    maplist(semester(Grid), Semesters, Stages).

join(Links-Ks, Parts, [AllLinks-AllKs|Apart]) :-
    partition(is_linked(Links), Parts, Linked, Apart),
    pairs_keys_values([Links-Ks|Linked], LinkSets, KSets),
    maplist(ord_union, [LinkSets, KSets], [AllLinks, AllKs]).

is_linked(Links, Others-_) :-
    ord_intersect(Links, Others).

semester(Grid, Ks, semester(Lectures, Others)) :-
    partition(is_only_class(Grid), Ks, Lectures, Others).

is_only_class(Grid, K) :-
    grid_class(Grid, K, Class),
    class_fact(Class, class(C, _, _, _, _, _)),
    grid_problem(Grid, Problem),
    \+ problem_class(Problem, C, 2, _).

%!  label_in_stages(+Model, +Ejection, +Run, -Outcome) is det.
%
%   Outcome is `solved`, with the model's variables bound, `infeasible` or `limit`. No task
%   of the Ejection has a place; it serves to find good places for the lectures.

label_in_stages(Model, Ejection, Run, Outcome) :-
    model_grid(Model, Grid),
    stages(Grid, Semesters),
    new_counter(Counter),
    new_labelling(Grid, Counter, [], Labelling),
    Search = search(Model, Semesters, Ejection, Labelling, Counter, Run),
    call_cleanup(rounds(0, [], Search, Outcome), note_backtracks(Counter, Run)).

note_backtracks(Counter, Run) :-
    counted(Counter, Backtracks),
    note(Run, backtracks(Backtracks)),
    progress(Run, backtracks(Backtracks)).

% Kept has K-Places for the classes that an earlier round has placed.
rounds(Round, Kept, Search, Outcome) :-
    Search = search(Model, Semesters, Ejection, Plain, Counter, Run),
    findall(Pairs, hints(Ejection, Kept, Pairs), [Hints]),
    set_hints_of_labelling(Hints, Plain, Labelling),
    run_option(Run, backtracks(First), 30),
    run_option(Run, seed(Base), 0),
    Limit is max(First, sign(Round)) << (Round // 2),
    Seed is Base * 1009 + Round,
    Stage = stage(Model, Labelling, Run, [backtracks(Limit), seed(Seed)]),
    catch(in_stages(Semesters, Stage), stuck(Result, Placed), true),
    (   var(Result)
    ->  Outcome = solved
    ;   Result == refuted
    ->  Outcome = infeasible
    ;   note_backtracks(Counter, Run),
        model_meetings(Model, Meetings),
        labelling_try(Labelling, Meetings, 0, [backtracks(Limit), seed(Seed)], Whole),
        Next is Round + 1,
        (   Whole == limit, run_option(Run, effort(Most), inf), Next < Most
        ->  rounds(Next, Placed, Search, Outcome)
        ;   Outcome = Whole
        )
    ).

hints(Ejection, Kept, Hints) :-
    ejection_occupancy(Ejection, Occupancy),
    all_tasks(Occupancy, Tasks),
    (   Kept == [] -> exclude(go_home(Ejection), Tasks, _) ; maplist(put_class(Occupancy), Kept) ),
    place_lectures(Ejection, _),
    findall(K-Place,
            ( member(Task, Tasks),
              task_place(Task, Place),
              Place \== none,
              task_class(Task, Class),
              class_id(Class, K)
            ),
            Pairs),
    msort(Pairs, Sorted),
    group_pairs_by_key(Sorted, ByClass),
    list_to_assoc(ByClass, Hints).

put_class(Occupancy, K-Places) :-
    class_tasks(Occupancy, K, Tasks),
    maplist(put(Occupancy), Tasks, Places).

in_stages(Semesters, Stage) :-
    findall(K, ( member(semester(Ks, _), Semesters), member(K, Ks) ), Lectures),
    label_stage(Stage, Lectures, Outcome),
    (   Outcome == solved -> maplist(label_semester(Stage), Semesters)
    ;   Outcome == infeasible -> throw(stuck(refuted, []))
    ;   throw(stuck(limit, []))
    ).

label_semester(Stage, semester(Lectures, Others)) :-
    Stage = stage(Model, _, Run, _),
    note_partial(Model, Run),
    label_stage(Stage, Others, Outcome),
    (   Outcome == solved
    ->  true
    ;   findall(K-Places,
                ( model_class(Model, K, Meetings),
                  \+ memberchk(K, Lectures),
                  \+ memberchk(K, Others),
                  maplist(is_placed, Meetings),
                  maplist(placed_at, Meetings, Places)
                ),
                Placed),
        throw(stuck(limit, Placed))
    ).

label_stage(stage(Model, Labelling, _, Options), Ks, Outcome) :-
    maplist(model_class(Model), Ks, Lists),
    append(Lists, Meetings),
    restarts(each_heuristic(Labelling, Meetings, Options), Outcome).

each_heuristic(Labelling, Meetings, Options, Index, Outcome) :-
    Index < 3,
    labelling_try(Labelling, Meetings, Index, Options, Outcome).

note_partial(Model, Run) :-
    model_timetable(Model, Meetings),
    (   noted(Run, partial(Before)), length(Before, Count), length(Meetings, More), More =< Count
    ->  true
    ;   note(Run, partial(Meetings))
    ).
