:- module(problem,
          [ make_problem/2, set_problem_fields/3, set_aims_of_problem/3,
            problem_title/2, problem_days/2, problem_weeks/2, problem_months/2, problem_breaks/2,
            problem_groups/2, problem_sizes/2, problem_sites/2, problem_practicals/2,
            problem_pools/2, problem_done/2, problem_rules/2, problem_set_aside/2,
            problem_primitives/2, problem_aims/2,
            make_practical/2, set_practical_fields/3,
            practical_id/2, practical_label/2, practical_length/2, practical_groups/2,
            practical_times/2, practical_sites/2, practical_uses/2, practical_spans_breaks/2,
            practical_priority/2,
            problem_horizon/2,          % +Problem, -Days
            problem_group_count/2,      % +Problem, -Count
            problem_practical/3,        % +Problem, ?P, -Practical
            problem_primitive/2         % +Problem, ?Primitive
          ]).
:- encoding(utf8).
:- use_module(library(lists)).
:- use_module(library(record)).

/** <module> The problem: who takes what, under which rules, to what aim

Planning days are numbered from 0, and a stretch Start..End leaves End out.
Groups (G), practicals (P, Q), sites (S), resources (R) and pools are numbered
from 1; site 0 is "no site". Labels are only ever printed. A timetable is a
list of unit(G, P, S, Start, End). A group may have several units of a practical.

facts.pl makes a problem from a list of facts. The _frame_ always holds:

    title(Label)
    days(Labels)            one for each planning day
    weeks(Days)             the first planning day of each week
    months(Days)            the same of each month, if a practical goes by months
    breaks(Days)            the planning days that come right after a break
    group(G, Label)   site(S, Label)   resource(R, Label)
    size(G, Students)       where it is not 1
    practical(P, Label, weeks(N) or days(N) or months(N), Properties)
                            groups(Gs), times(Min-Max), sites(Ss), uses(Rs),
                            spans_breaks(true), priority(N); Max may be `inf`
    pool(K, Label, Ps, Takes)
                            electives: the G-th of Takes says how many units of Ps G takes
    done(G, P, S)           one for each unit taken before the calendar

The _aims_ give the score, which docs/instances.md defines:

    wish(G, P, S, Days, Weight)     all but Weight may be `any`
    idle_weeks(G, Weight)   site_changes(G, Weight)
    even_load(Weight)       fairness(Weight)

All other facts are _rules_, which lower.pl lists and turns into `primitives`.
No other module looks into a rule.

In the record, `groups` and `sites` are lists of labels, `sizes` lists G-Students,
and `pools` and `done` list their facts. `set_aside` has the rules that the search
for a conflict has dropped.
*/

:- record problem(title, days, weeks, months, breaks, groups, sizes, sites, practicals, pools,
                  done, rules, set_aside=[], primitives, aims).
:- record practical(id, label, length, groups, times=default, sites=[], uses=[],
                    spans_breaks=false, priority).

%!  problem_horizon(+Problem, -Days) is det.
%
%   The number of planning days.

problem_horizon(Problem, Horizon) :-
    problem_days(Problem, Days),
    length(Days, Horizon).

%!  problem_group_count(+Problem, -Count) is det.

problem_group_count(Problem, Count) :-
    problem_groups(Problem, Groups),
    length(Groups, Count).

%!  problem_practical(+Problem, ?P, -Practical) is nondet.

problem_practical(Problem, P, Practical) :-
    problem_practicals(Problem, Practicals),
    nth1(P, Practicals, Practical).

%!  problem_primitive(+Problem, ?Primitive) is nondet.

problem_primitive(Problem, Primitive) :-
    problem_primitives(Problem, Primitives),
    member(Primitive, Primitives).
