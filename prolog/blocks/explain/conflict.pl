:- module(conflict,
          [ first_core/4,               % +Run, +Problem, :Report, -Core
            shrink/6,                   % +Run, +Problem, :Report, +Effort, +Core0, -Core
            core_keys/2,                % +Core, -Keys
            unheard/1                   % +Core
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module('../grid').
:- use_module('../problem').
:- use_module(oracle).

/** <module> Shrink a set of rules that has no plan

A core(Needed, Open) is two ordered sets of keys whose rules together are proved
to have no plan. Without any one of Needed there is a plan; as dropping a rule
never loses one, that stays true while the core shrinks. So a core is minimal
once Open is empty. Report is called with each better core.
*/

:- meta_predicate
    first_core(+, +, 1, -),
    shrink(+, +, 1, +, +, -).

%!  core_keys(+Core, -Keys) is det.

core_keys(core(Needed, Open), Keys) :-
    ord_union(Needed, Open, Keys).

%!  unheard(+Core) is det.
%
%   The Report of a caller that waits for the end.

unheard(_).

%!  first_core(+Run, +Problem, :Report, -Core) is det.
%
%   As small a core as counting alone can prove. Problem must have no plan.

first_core(Run, Problem, Report, Core) :-
    problem_keys(Problem, Keys),
    (   outcome(Run, Problem, 0, infeasible)
    ->  once(( suspects(Problem, Keys, Suspects),
               only_keys(Problem, Suspects, Fewer),
               outcome(Run, Fewer, 0, infeasible)
             ; Suspects = Keys
             )),
        call(Report, core([], Suspects)),
        shrink(Run, Problem, Report, 0, core([], Suspects), Core)
    ;   Core = core([], Keys),
        call(Report, Core)
    ).

% Of several conflicts, one about a single group or practical is the easiest
% to understand, so these are looked for first.
suspects(_, _, []).
suspects(_, Keys, Suspects) :-
    exclude(binds_groups_together, Keys, Suspects).
suspects(Problem, Keys, Suspects) :-
    problem_practical(Problem, P, _),
    partition(binds_groups_together, Keys, Shared, Own),
    include(concerns(P), Shared, [First|Others]),
    ord_union([First|Others], Own, Suspects).

concerns(P, Key) :-
    arg(1, Key, Subject),
    memberchk(Subject, [P, practical(P), ward(P, _)]).

%!  shrink(+Run, +Problem, :Report, +Effort, +Core0, -Core) is det.
%
%   Try to drop each open rule, many at a time. A rule stays open if a search
%   of this Effort can't tell whether it is needed.

shrink(Run, Problem, Report, Effort, Core0, Core) :-
    Core0 = core(_, Open),
    keys_by_kind([fixed, away, barred], Open, OfGroups),
    keys_by_kind([start_days, min_load, max_per_group, followed_by, requires, after,
                  aligned, starts, no_start, capacity], Open, Others),
    append(OfGroups, Others, Chunks),
    foldl(sift(sieve(Run, Problem, Report, Effort)), Chunks, Core0, Core).

sift(Sieve, Keys, Core0, Core) :-
    Core0 = core(_, Open),
    ord_intersection(Keys, Open, Chunk),
    sift_open(Sieve, Chunk, Core0, Core).

sift_open(_, [], Core0, Core) =>
    Core = Core0.
sift_open(Sieve, Chunk, Core0, Core), one_by_one(Sieve, Chunk) =>
    pieces(Chunk, Pieces),
    foldl(sift(Sieve), Pieces, Core0, Core).
sift_open(Sieve, Chunk, core(Needed, Open0), Core) =>
    Sieve = sieve(Run, Problem, Report, Effort),
    ord_subtract(Open0, Chunk, Open),
    core_keys(core(Needed, Open), Keys),
    only_keys(Problem, Keys, Fewer),
    outcome(Run, Fewer, Effort, Outcome),
    (   Outcome == infeasible
    ->  Core = core(Needed, Open),
        call(Report, Core)
    ;   Chunk = [_, _|_]
    ->  pieces(Chunk, Pieces),
        foldl(sift(Sieve), Pieces, core(Needed, Open0), Core)
    ;   Chunk = [Key],
        (   Outcome = solved(_) -> true ; whole_has_plan_without(Key, Keys, Sieve) )
    ->  twins(Problem, core(Needed, Open0), Key, Twins),
        ord_union(Needed, Twins, More),
        ord_subtract(Open0, Twins, Left),
        Core = core(More, Left),
        call(Report, Core)
    ;   Core = core(Needed, Open0)
    ).

% More rules can guide the search, and a plan that keeps them keeps the Fewer too.
whole_has_plan_without(Key, Fewer, sieve(Run, Problem, _, Effort)) :-
    Effort > 0,
    problem_keys(Problem, All),
    ord_del_element(All, Key, Others),
    Others \== Fewer,
    only_keys(Problem, Others, Whole),
    outcome(Run, Whole, Effort, solved(_)).

% Groups that the core does not tell apart can swap their timetables, so what is
% needed of one is needed of each. Twins has Key and the same key of the others.
twins(Problem, Core, Key, Twins) :-
    (   Key =.. [Kind, G|Rest],
        memberchk(Kind, [fixed, away, barred])
    ->  core_keys(Core, Keys),
        only_keys(Problem, Keys, Fewer),
        problem_grid(Fewer, Grid),
        old_classes(Grid, Classes),
        once(( member(class(Alike, _, _), Classes), memberchk(G, Alike) )),
        findall(Twin, ( member(H, Alike), Twin =.. [Kind, H|Rest] ), Twins)
    ;   Twins = [Key]
    ).

% Rules that a short search left open are mostly needed.
one_by_one(sieve(_, _, _, Effort), Chunk) :-
    Effort > 2,
    length(Chunk, Count),
    between(2, 12, Count).

% The last piece comes first, so that what remains is early in the file.
pieces(Chunk, Pieces) :-
    length(Chunk, Count),
    (   Count =< 6
    ->  findall([Key], member(Key, Chunk), InOrder),
        reverse(InOrder, Pieces)
    ;   Half is Count // 2,
        length(Front, Half),
        append(Front, Back, Chunk),
        Pieces = [Back, Front]
    ).
