:- module(span_counts,
          [ post_span_counts/1          % +Model
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(clpfd)).
:- use_module(library(lists)).
:- use_module('../../engine/propagators/fd_bits').
:- use_module('../grid').
:- use_module('../proofs/count_model').
:- use_module('../proofs/sums').
:- use_module('../proofs/tables').
:- use_module(model_units).
:- use_module(redundant).

/** <module> The addition `counts`: how many units take each span

Counts see what no single unit does, such as a week that has more groups than
places. Each is a variable that `among` ties to the starts, and all of them
together obey the counts model of the proofs (proofs/count_model.pl).

Rules 6 and 7 are stated on them in full, so a search that assigns no start
numbers can leave those out.
*/

%!  post_span_counts(+Model) is semidet.
%
%   Binds the `counts` of each column to a list of count(From, To, Count).

post_span_counts(Model) :-
    model_grid(Model, Grid),
    grid_tables(Grid, Tables),
    count_model(Tables, SpanCounts, _, _),
    model_columns(Model, Columns),
    maplist(column_span_counts(Grid, SpanCounts), Columns).

column_span_counts(Grid, SpanCounts, Column) :-
    column_practical(Column, P),
    column_spans(Column, Spans),
    start_counts(own, Grid, Column, Numbers),
    maplist(span_count(SpanCounts, P), Spans, Numbers, Counts),
    column_counts(Column, Counts),
    (   grid_start_set(Grid, P, Aligned, Min, Max)
    ->  maplist(in_use, Counts, Used),
        (   Aligned == true -> maplist(one_under_way(Counts, Used), Spans) ; true ),
        (   Min-Max == 0-inf -> true ; different_starts(Column, Used, Min, Max) )
    ;   true
    ).

% Each start that is in use has at least one unit, and at most MaxPar.
different_starts(Column, Used, Min, Max) :-
    sum(Used, #=, Different),
    Different #>= Min,
    (   Max == inf -> true ; Different #=< Max ),
    column_units(Column, Units),
    maplist(unit_taken, Units, Taken),
    sum(Taken, #=, Total),
    column_most(Column, Most),
    Different #=< Total,
    Total #=< Different * Most.

span_count(SpanCounts, P, From-To, Count, count(From, To, Count)) :-
    (   memberchk(span_count(P, From, To, Quantity, _, _), SpanCounts)
    ->  on_change(Quantity, to_variable(Quantity, Count)),
        propagator(( to_variable(Quantity, Count), to_quantity(Count, Quantity) ), Count)
    ;   Count = 0
    ).

to_variable(Quantity, Variable) :-
    range(Quantity, Low, High),
    keep_between(Variable, Low, High).

to_quantity(Variable, Quantity) :-
    bounds(Variable, Low, High),
    narrow(Quantity, Low, High).

in_use(count(_, _, Count), Used) :-
    Used #<==> Count #> 0.

% Two spans overlap just if both cover the first slot of one of them.
one_under_way(Counts, Used, Slot-_) :-
    foldl(if_covering(Slot), Counts, Used, Covering, []),
    sum(Covering, #=<, 1).

if_covering(Slot, count(From, To, _), Used, List, Tail) :-
    (   From =< Slot, Slot < To -> List = [Used|Tail] ; List = Tail ).
