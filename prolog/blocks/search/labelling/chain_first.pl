:- module(chain_first,
          [ chain_counts/3,             % +Model, +Seed, -Counts
            number_chains/1             % +Model
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../classes').
:- use_module('../../grid').
:- use_module('../../model/model_units').
:- use_module('../../proofs/presolve').
:- use_module('../../proofs/counts').
:- use_module(orders).

/** <module> The addition `chain_first`: on which days the aligned practicals start

Start days that are chosen blindly often leave some week too few places, and
labelling finds that out only deep down. So those of a solution of the counts
model are tried first. They are advice alone: no timetable is lost.
*/

%!  chain_counts(+Model, +Seed, -Counts) is semidet.
%
%   For each start of an aligned practical, how many units take it, in the
%   order in which to try to use them: advised first, then the longest. Fails
%   if the counts model has no solution.

chain_counts(Model, Seed, Counts) :-
    aligned_columns(Model, Columns),
    (   Columns == [] -> Advice = [] ; advice(Model, Seed, Advice) ),
    maplist(ranked_counts(Advice, Seed), Columns, Nested),
    append(Nested, Ranked),
    keysort(Ranked, InOrder),
    pairs_values(InOrder, Counts).

aligned_columns(Model, Aligned) :-
    model_grid(Model, Grid),
    model_columns(Model, Columns),
    include(is_aligned(Grid), Columns, Aligned).

% An elective that nobody must take may have any set of start days, or none.
is_aligned(Grid, Column) :-
    column_practical(Column, P),
    grid_start_set(Grid, P, true, _, _),
    grid_classes(Grid, Classes),
    once(( member(Class, Classes), class_enrolment(Class, P, enrolment(_, Min, _, _)), Min > 0 )).

advice(Model, Seed, Advice) :-
    model_grid(Model, Grid),
    presolve(Grid, Tighter),
    counts_search(Tighter, [nodes(100), seed(Seed)], Outcome),
    (   Outcome = counts(Found) -> Advice = Found ; Outcome == limit, Advice = [] ).

ranked_counts(Advice, Seed, Column, Ranked) :-
    column_practical(Column, P),
    column_counts(Column, Counts),
    maplist(ranked_count(Advice, Seed, P), Counts, Ranked).

ranked_count(Advice, Seed, P, count(From, To, Count), rank(Turn, Shortness, Tie)-Count) :-
    (   memberchk(count(P, From, To, _), Advice) -> Turn = 1 ; Turn = 2 ),
    Shortness is From - To,
    tie_break(Seed, P-From, Tie).

%!  number_chains(+Model) is semidet.
%
%   Once the start days are decided, bind the chains to them. Any timetable
%   with these starts can be numbered from 1 with no gap.

number_chains(Model) :-
    aligned_columns(Model, Columns),
    model_grid(Model, Grid),
    grid_slots(Grid, Absent),
    maplist(number_chain(Absent), Columns).

number_chain(Absent, Column) :-
    column_chain(Column, Chain),
    (   ( var(Chain) ; ground(Chain) )  % none was posted, or it has a link for every start
    ->  true
    ;   column_counts(Column, Counts),
        findall(From, ( member(count(From, _, Count), Counts), Count \== 0 ), Starts),
        append(Starts, Unused, Chain),
        maplist(=(Absent), Unused)
    ).
