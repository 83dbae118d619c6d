:- module(prompt_output,
          [ print_timetable/2,          % +Grid, +UnitsInDays
            print_group/3,              % +Problem, +G, +UnitsInDays
            print_domains/2,            % +Grid, +ModelUnits
            print_help/1                % +Problem
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../engine/prompting').
:- use_module('../classes').
:- use_module('../grid').
:- use_module('../model/model_units').
:- use_module('../problem').

/** <module> What the prompt prints
*/

%!  print_timetable(+Grid, +Units) is det.
%
%   A line for each group, with a mark for each slot, and then the legend.
%   A space parts the weeks, and a bar stands for a break.

print_timetable(Grid, Units) :-
    grid_problem(Grid, Problem),
    problem_groups(Problem, Groups),
    widest(Groups, Width),
    forall(nth1(G, Groups, Label),
           ( format('~w~t~*| ', [Label, Width]),
             print_row(Grid, G, Units)
           )),
    forall(problem_practical(Problem, P, Practical),
           ( mark(Problem, P, Mark),
             practical_label(Practical, Label),
             format('~w = ~w~n', [Mark, Label])
           )).

widest(Labels, Width) :-
    maplist(atom_length, Labels, Lengths),
    max_list([0|Lengths], Width).

print_row(Grid, G, Units) :-
    grid_problem(Grid, Problem),
    grid_slots(Grid, Slots),
    Last is Slots - 1,
    findall(P-Start-End, member(unit(G, P, _, Start, End), Units), Own),
    forall(between(0, Last, Slot),
           ( slot_day(Grid, Slot, Day),
             ( member(P-Start-End, Own), Start =< Day, Day < End -> true ; P = free ),
             gap(Grid, Slot, Gap),
             mark(Problem, P, Mark),
             format('~w~w', [Gap, Mark])
           )),
    nl.

gap(Grid, Slot, Gap) :-
    grid_problem(Grid, Problem),
    slot_day(Grid, Slot, Day),
    (   problem_breaks(Problem, Breaks), memberchk(Day, Breaks) -> Gap = ' | '
    ;   problem_weeks(Problem, Firsts), memberchk(Day, Firsts) -> Gap = ' '
    ;   Gap = ''
    ).

% A letter, or the practical's number if there are too many for that.
mark(Problem, P, Mark) :-
    problem_practicals(Problem, Practicals),
    length(Practicals, Count),
    (   Count =< 26
    ->  (   P == free -> Mark = '.' ; Code is 0'A + P - 1, char_code(Mark, Code) )
    ;   (   P == free -> Shown = '.' ; Shown = P ),
        format(atom(Mark), '~t~w~4|', [Shown])
    ).

%!  print_group(+Problem, +G, +Units) is det.

print_group(Problem, G, Units) :-
    findall(Start-End-P-Site, member(unit(G, P, Site, Start, End), Units), Own),
    msort(Own, InOrder),
    problem_days(Problem, Dates),
    problem_sites(Problem, Sites),
    forall(member(Start-End-P-Site, InOrder),
           ( nth0(Start, Dates, First),
             nth1(End, Dates, Last),
             label_of(Problem, P, Label),
             format('~w to ~w  ~w', [First, Last, Label]),
             ( nth1(Site, Sites, Where) -> format(' at ~w~n', [Where]) ; nl )
           )).

label_of(Problem, P, Label) :-
    problem_practical(Problem, P, Practical),
    practical_label(Practical, Label).

%!  print_domains(+Grid, +Units) is det.

print_domains(Grid, Units) :-
    grid_problem(Grid, Problem),
    problem_groups(Problem, Groups),
    findall(Label, ( member(Unit, Units), unit_label(Problem, Unit, Label) ), Shown),
    findall(Label, label_of(Problem, _, Label), Labels, Shown),
    maplist(widest, [Groups, Labels], [GroupWidth, LabelWidth]),
    Column is GroupWidth + 2 + LabelWidth,
    forall(member(Unit, Units),
           ( unit_group(Unit, G),
             nth1(G, Groups, Group),
             unit_label(Problem, Unit, Label),
             format('~w~t~*|  ~w~t~*|', [Group, GroupWidth, Label, Column]),
             maplist(print_field(Unit), [start, number, site]),
             nl
           )).

% A practical that the group can take several times has the occurrence after its name.
unit_label(Problem, Unit, Label) :-
    unit_practical(Unit, P),
    label_of(Problem, P, Name),
    unit_class(Unit, Class),
    unit_occurrence(Unit, Occurrence),
    (   class_enrolment(Class, P, enrolment(_, _, 1, _))
    ->  Label = Name
    ;   format(atom(Label), '~w (~d)', [Name, Occurrence])
    ).

print_field(Unit, Field) :-
    unit_variable(Field, Unit, Var),
    (   Field-Var == site-0 -> true ; print_domain(Field, Var) ).

%!  print_help(+Problem) is det.

print_help(Problem) :-
    problem_title(Problem, Title),
    findall(Query-Meaning, hint(Problem, Query, Meaning), Hints),
    print_hints(Title, Hints).

hint(_, timetable, 'plans as the command does').
hint(_, 'post, domains', 'posts the model, and shows the slots in which each unit can start').
hint(Problem, Query, 'searches under a constraint of your own') :-
    once(( problem_practical(Problem, _, Practical), practical_groups(Practical, [G|_]) )),
    problem_groups(Problem, Groups),
    nth1(G, Groups, Group),
    practical_label(Practical, Label),
    format(atom(Query), 'post, start(~q, ~q, S), S #> 0, solve, show', [Group, Label]).
hint(_, 'post([variant(g)]), solve([strategy(s3), order(domain)]), show',
     'tries one of the strategies s1 to s7').
