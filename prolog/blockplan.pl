:- module(blockplan,
          [ use_instance/1,             % +File
            timetable/0, timetable/1,   % +Options
            post/0, post/1,             % +Options
            start/3,                    % +Group, +Practical, -Start
            variables/4,                % +Field, ?Group, ?Practical, -Variables
            slot/2,                     % ?Date, ?Slot
            domains/0, domains/2,       % ?Group, ?Practical
            solve/0, solve/1, solve/2,  % +Options, -Outcome
            show/0, show/1,             % +Group
            help_prompt/0
          ]).
:- encoding(utf8).
:- reexport(library(clpfd)).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(readutil)).
:- use_module(blocks/facts).
:- use_module(blocks/grid).
:- use_module(blocks/model/model).
:- use_module(blocks/model/model_units).
:- use_module(blocks/problem).
:- use_module(blocks/prompt/prompt_output).
:- use_module(blocks/prompt/prompt_search).
:- use_module(blocks/search/search).
:- use_module(engine/prompting).
:- use_module(weekly/prompt/weekly_prompt).
:- use_module(weekly/weekly_facts, [facts_problem/2 as weekly_facts_problem]).

/** <module> blockplan at the Prolog prompt

    $ swipl prolog/blockplan.pl
    ?- use_instance('instances/charite.pl').
    ?- post, start(1, 'Chirurgie', S), slot('2027-04-12', T), S #>= T, solve, show.

The instance stays chosen. The model lasts for one query, as constraints do.
Groups and practicals go by their names. docs/model.md has more queries.

For a weekly timetable, a course and the number of a class stand in place of a
group and a practical. docs/weekly-search.md has such queries.
*/

:- dynamic chosen_problem/1.

%!  use_instance(+File) is det.
%
%   Work on the facts in File, which `blockplan convert` writes. They are read
%   as data, so nothing in the file is run.

use_instance(File) :-
    read_file_to_terms(File, Terms, [encoding(utf8), bom(true), extensions(['', pl])]),
    exclude(==((:- encoding(utf8))), Terms, Facts),
    (   memberchk(hours(_, _, _), Facts)
    ->  weekly_facts_problem(Facts, Weekly), Problem = weekly(Weekly)
    ;   facts_problem(Facts, Problem)
    ),
    retractall(chosen_problem(_)),
    assertz(chosen_problem(Problem)).

% An example that was named on swipl's command line counts as chosen.
current_problem(Problem) :-
    (   chosen_problem(Chosen)
    ->  Problem = Chosen
    ;   member(Fact, [practical(_, _, _, _), hours(_, _, _)]),
        source_file(user:Fact, File)
    ->  use_instance(File),
        chosen_problem(Problem)
    ;   throw(blockplan(no_instance))
    ).

is_weekly(Problem) :-
    current_problem(weekly(Problem)).

% The queries on a model ask this, so that their first complaint is about the model.
has_weekly_model(Problem) :-
    chosen_problem(weekly(Problem)).

current_model(Model) :-
    posted_model(blocks, Model).

%!  timetable is det.
%!  timetable(+Options) is det.
%
%   Plan the instance as the command does, and print the result. Options are
%   those of search/3; the time limit is 60 seconds by default.

timetable :-
    timetable([]).

timetable(Options) :-
    is_weekly(Problem),
    !,
    merge_options(Options, [time_limit(60)], Limited),
    weekly_query(timetable(Limited), Problem).
timetable(Options) :-
    current_problem(Problem),
    merge_options(Options, [time_limit(60)], Limited),
    search(Problem, Limited, Notes),
    memberchk(status(Status), Notes),
    print_outcome(Status, Notes),
    (   Status == solved
    ->  memberchk(units(Units), Notes),
        problem_grid(Problem, Grid),
        print_timetable(Grid, Units)
    ;   true
    ).

%!  post is semidet.
%!  post(+Options) is semidet.
%
%   Post the model, with the options of post_model/3. Fails if propagation
%   alone shows that there is no timetable.

post :-
    post([]).

post(Options) :-
    is_weekly(Problem),
    !,
    weekly_query(post(Options), Problem).
post(Options) :-
    current_problem(Problem),
    problem_grid(Problem, Grid),
    merge_options(Options, [additions([propagators, counts, rows])], Setting),
    post_model(Grid, Setting, Model),
    set_posted_model(blocks, Model).

%!  start(+Group, +Practical, -Start) is det.
%
%   The slot in which the group's first unit of this practical starts.

start(Group, Practical, Start) :-
    must_be(nonvar, Group),
    must_be(nonvar, Practical),
    variables(start, Group, Practical, [Start|_]).

%!  variables(+Field, ?Group, ?Practical, -Variables) is det.
%
%   Field is start, length, number, site or taken. An unbound Group or
%   Practical stands for all, and stays unbound. A group's units of one
%   practical are listed in order of time, those that it need not take last.
%   The fields of a weekly timetable are start, day, room, weeks and score.

variables(Field, Group, Practical, Variables) :-
    (   has_weekly_model(Problem)
    ->  weekly_query(variables(Field, Group, Practical, Found), Problem)
    ;   must_be(oneof([start, length, number, site, taken]), Field),
        named_units(Group, Practical, Units),
        maplist(unit_variable(Field), Units, Found)
    ),
    term_variables(Found, Open),
    maplist(mark_as_handed_out, Open),
    Variables = Found.

named_units(Group, Practical, Units) :-
    current_model(Model),
    model_grid(Model, Grid),
    grid_problem(Grid, Problem),
    problem_groups(Problem, Groups),
    name_number(group, Group, Groups, G),
    problem_practicals(Problem, Practicals),
    maplist(practical_label, Practicals, Labels),
    name_number(practical, Practical, Labels, P),
    model_units(Model, All),
    include(is_unit_of(G, P), All, Units),
    (   Units == [], ground(G-P)
    ->  throw(blockplan(no_unit(Group, Practical)))
    ;   true
    ).

is_unit_of(G, P, Unit) :-
    \+ \+ ( unit_group(Unit, G), unit_practical(Unit, P) ).

% The prompt would print the whole model after a variable of it, so one that
% is handed out is cut down to its domain when the answer is shown.
mark_as_handed_out(Variable) :-
    put_attr(Variable, blockplan, handed_out).

attr_unify_hook(handed_out, Other) :-
    (   var(Other) -> mark_as_handed_out(Other) ; true ).

attribute_goals(_) -->
    [].

:- public project_attributes/2.

project_attributes(Variables, _) :-
    include(fd_var, Variables, Constrained),
    maplist(domain_alone, Constrained).

domain_alone(Variable) :-
    fd_dom(Variable, Domain),
    del_attrs(Variable),
    Variable in Domain.

%!  slot(+Date, -Slot) is det.
%!  slot(-Date, ?Slot) is nondet.
%
%   The slot that a planning day such as '2027-01-04' lies in, or a slot's first day.
%   In a weekly timetable, Date is a time such as mon-'10:15'.

slot(Date, Slot) :-
    has_weekly_model(Problem),
    !,
    weekly_query(slot(Date, Slot), Problem).
slot(Date, Slot) :-
    current_model(Model),
    model_grid(Model, Grid),
    grid_problem(Grid, Problem),
    problem_days(Problem, Dates),
    (   var(Date)
    ->  grid_slots(Grid, Slots),
        Last is Slots - 1,
        between(0, Last, Slot),
        slot_day(Grid, Slot, Day),
        nth0(Day, Dates, Date)
    ;   name_number('planning day', Date, Dates, Number),
        Day is Number - 1,
        day_slot(Grid, Day, Slot)
    ).

%!  domains is det.
%!  domains(?Group, ?Practical) is det.
%
%   Print the starts, start numbers and sites that are left to these units.

domains :-
    domains(_, _).

domains(Course, Class) :-
    has_weekly_model(Problem),
    !,
    weekly_query(domains(Course, Class), Problem).
domains(Group, Practical) :-
    named_units(Group, Practical, Units),
    current_model(Model),
    model_grid(Model, Grid),
    print_domains(Grid, Units).

%!  solve is det.
%!  solve(+Options) is det.
%!  solve(+Options, -Outcome) is det.
%
%   Search the posted model, with whatever was added to it. Outcome is
%   `solved`, with the variables bound, `infeasible` or `unknown`; without
%   that argument it is printed. For Options, see search_posted/4.

solve :-
    solve([]).

solve(Options) :-
    solve_posted(Options, Outcome, Backtracks),
    print_outcome(Outcome, [backtracks(Backtracks)]).

solve(Options, Outcome) :-
    solve_posted(Options, Found, _),
    Outcome = Found.

solve_posted(Options, Outcome, Backtracks) :-
    (   has_weekly_model(Problem)
    ->  weekly_query(solve(Options, Outcome, Backtracks), Problem)
    ;   current_model(Model),
        search_posted(Model, Options, Outcome, Backtracks)
    ).

%!  show is det.
%!  show(+Group) is det.
%
%   Print the units that have their place: all as a grid, or one group's with dates.

show :-
    has_weekly_model(Problem),
    !,
    weekly_query(show(_), Problem).
show :-
    placed_units(Grid, Units),
    print_timetable(Grid, Units).

show(Group) :-
    must_be(nonvar, Group),
    has_weekly_model(Problem),
    !,
    weekly_query(show(Group), Problem).
show(Group) :-
    placed_units(Grid, Units),
    grid_problem(Grid, Problem),
    problem_groups(Problem, Groups),
    name_number(group, Group, Groups, G),
    print_group(Problem, G, Units).

placed_units(Grid, Units) :-
    current_model(Model),
    model_grid(Model, Grid),
    model_timetable(Model, InSlots),
    units_in_days(Grid, InSlots, Units).

%!  help_prompt is det.
%
%   Print some queries to begin with.

help_prompt :-
    current_problem(Problem),
    (   Problem = weekly(Weekly) -> weekly_query(help, Weekly) ; print_help(Problem) ).

% A slip at the prompt is no error(_, _), which would start the debugger.
:- multifile prolog:message//1.

prolog:message(unhandled_exception(blockplan(Fault))) -->
    fault(Fault).

fault(no_instance) -->
    [ 'No instance is chosen. Begin with use_instance(File).' ].
fault(no_model) -->
    [ 'No model is posted. It lasts for one query, so begin each with post.' ].
fault(no_unit(Group, Practical)) -->
    [ 'Group ~w does not take ~w.'-[Group, Practical] ].
fault(no_such(Kind, Name, Labels)) -->
    [ 'There is no ~w ~q. There are ~W.'-[Kind, Name, Labels, [quoted(true), max_depth(20)]] ].
