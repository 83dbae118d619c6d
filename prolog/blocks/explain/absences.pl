:- module(absences,
          [ lifting/3,                  % +Problem, +Key, -Edit
            changes_the_past/2,         % +Problem, +Candidate
            more_leave/3,               % +Problem, +Keys, -Candidates
            retaking/4,                 % +Run, +Problem, +Keys, -Candidate
            retaken/5                   % +G, +P, +Start, +Problem0, -Problem
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences)).
:- use_module('../../engine/grouping').
:- use_module('../primitives').
:- use_module('../problem').
:- use_module('../spans').
:- use_module(easing).
:- use_module(key_kinds).
:- use_module(reframing).

/** <module> Cures for a group that is absent, and what the past rules out

These are the exceptions to "a cure starts by dropping a rule of the conflict":

  - Nothing drops keep_before, or calls off an absence that lies in the past.
  - A unit that has begun, and that an absence has spoilt, may be taken again. After
    the edit retake(G, P, Start), it is as if it had never begun.
  - max_leave is raised, stated or not. Dropping it would bring back its default.
*/

most_allowances(3).

%!  lifting(+Problem, +Key, -Edit) is semidet.
%
%   Edit lifts as much of the rule as can be. Fails for the exceptions.

lifting(Problem, Key, Edit) :-
    \+ memberchk(Key, [keep_before(_), keep_before(_, _), max_leave(_)]),
    (   today(Problem, Today),
        key_kinds(Problem, [Key], [absence]),
        key_rule(Problem, Key, Rule),
        Rule =.. [_, _, [First|Days]]
    ->  exclude(>(Today), [First|Days], [Next|Future]),
        Edit = ease(Key, days, [Next|Future])
    ;   Edit = drop(Key)
    ).

% The first day that is not past. Fails if none is.
today(Problem, Today) :-
    problem_rules(Problem, Rules),
    findall(Day,
            (   member(keep_before(_, Days), Rules), last(Days, Day)
            ;   member(keep_before(_, _, Day, _), Rules), integer(Day)
            ),
            Past),
    max_list(Past, Yesterday),
    Today is Yesterday + 1.

%!  changes_the_past(+Problem, +Candidate) is semidet.

changes_the_past(Problem, [[length(P, _)]|_]) :-
    once(problem_primitive(Problem, count(keep_before(_, P), _, _, _, _))).

%!  more_leave(+Problem, +Keys, -Candidates) is det.

more_leave(Problem, Keys, Candidates) :-
    most_allowances(Most),
    problem_horizon(Problem, Horizon),
    findall([[ease(max_leave(P), steps(Horizon), [max])]],
            limit(Most, distinct(P, cut_by_leave(Problem, Keys, P))),
            Candidates).

% The practicals of the conflict first, and then those that lose the most starts.
cut_by_leave(_, Keys, P) :-
    member(max_leave(P), Keys).
cut_by_leave(Problem, Keys, P) :-
    order_by([desc(Pinned), desc(Lost)],
             ( member(leave(G), Keys),
               problem_primitive(Problem, filter(leave(G), _, selector([P], _, starting(Days)))),
               (   member(Pin, Keys), Pin =.. [_, G, P] -> Pinned = 1 ; Pinned = 0 ),
               Lost is popcount(Days)
             )).

%!  retaking(+Run, +Problem, +Keys, -Candidate) is semidet.
%
%   All spoilt units at once, as each is a conflict. If need be, the minimum loads
%   that they helped to keep give way, and the term is longer.

retaking(Run, Problem, Keys, Alternatives) :-
    findall(Why-Retake, spoilt(Problem, Why, Retake), Spoilt),
    once(( member(Cause-_, Spoilt), memberchk(Cause, Keys) )),
    pairs_values(Spoilt, Repeated),
    sort(Repeated, Retakes),
    findall(drop(Key),
            ( problem_primitive(Problem, load(Key, _, Users, _, least, _)),
              once(( member(retake(_, Q, _), Retakes), memberchk(Q-_, Users) ))
            ),
            Drops),
    append(Retakes, Drops, Edits),
    findall([Longer|Edits], longer_term(Run, Longer), InLongerTerms),
    list_to_set([Retakes, Edits|InLongerTerms], Alternatives).

spoilt(Problem, Why, retake(G, P, Start)) :-
    problem_rules(Problem, Rules),
    findall(H-(Q-Day), member(keep_before(H, Q, Day, _), Rules), Pairs),
    grouped(Pairs, Begun),
    problem_primitive(Problem, filter(Why, [G], Selector)),
    Why \= keep_before(_),
    Selector = selector(Ps, any, _),
    memberchk(G-Own, Begun),
    member(P-Start, Own),
    among(P, Ps),
    problem_practical(Problem, P, Practical),
    calendar_spans(Problem, Practical, Spans),
    memberchk(Start-End, Spans),
    unit_weight(Selector, P, 0, Start, End, 1).

%!  retaken(+G, +P, +Start, +Problem0, -Problem) is det.
%
%   Problem has yet to be lowered.

retaken(G, P, Start, Problem0, Problem) :-
    problem_rules(Problem0, Rules0),
    selectchk(keep_before(G, P, Start, _), Rules0, keep_before(G, [Start]), Rules),
    set_problem_fields([rules(Rules)], Problem0, Problem).
