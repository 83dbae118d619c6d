:- module(span_places,
          [ practical_places/6,         % +Grid, +Placements, +Covers, +P, -Demand, -Places
            has_no_spare_place/4,       % +Grid, +Placements, +Covers, -P
            wasteful_placements/4,      % +Grid, +Placements, +Covers, -Ids
            has_little_spare_time/1,    % +Grid
            is_many/1                   % +Groups
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../classes').
:- use_module('../../grid').
:- use_module('../../proofs/packing').
:- use_module(cells).
:- use_module(placements).

/** <module> How many places the spans of a practical have

These are estimates, good enough for a price: sites that share a bound count twice.
*/

%!  is_many(+Groups) is semidet.
%
%   So many groups can no longer be shifted all together, and are best placed well
%   at once. In return, some one of them can usually mend a fault with a small move.

is_many(Groups) :-
    Groups >= 50.

%!  has_little_spare_time(+Grid) is semidet.
%
%   What each group must take fills nine in ten of the slots.

has_little_spare_time(Grid) :-
    grid_slots(Grid, Slots),
    grid_classes(Grid, Classes),
    forall(member(Class, Classes),
           ( class_enrolments(Class, Enrolments),
             foldl(add_time, Enrolments, 0, Time),
             10 * Time >= 9 * Slots
           )).

add_time(enrolment(_, Min, _, Options), Time0, Time) :-
    (   Options = [option(From, To, _)|_] -> Time is Time0 + Min * (To - From) ; Time = Time0 ).

%!  practical_places(+Grid, +Placements, +Covers, +P, -Demand, -Places) is det.
%
%   P must have Demand units. Places has places(From, To, N)-Ids for each of its
%   spans, in order, where Ids are the span's placements.

practical_places(Grid, Placements, Covers, P, Demand, Places) :-
    grid_classes(Grid, Classes),
    foldl(add_demand(P), Classes, 0, Demand),
    practical_placements(Placements, P, All),
    places(All, Covers, Demand, Places).

add_demand(P, Class, Demand0, Demand) :-
    (   class_enrolment(Class, P, enrolment(_, Min, _, _))
    ->  class_size(Class, Size), Demand is Demand0 + Size * Min
    ;   Demand = Demand0
    ).

places([], _, _, []).
places([placement(Id, _, From, To, _)|Placements], Covers, Demand, Places) :-
    arg(Id, Covers, Cells),
    lowest_high(Cells, Demand, Own),
    places(Placements, Covers, Demand, Later),
    (   Later = [places(From, To, AtOtherSites)-Ids|Others]
    ->  Sum is Own + AtOtherSites,
        Places = [places(From, To, Sum)-[Id|Ids]|Others]
    ;   Places = [places(From, To, Own)-[Id]|Later]
    ).

lowest_high([], High, High).
lowest_high([Cell|Cells], High0, High) :-
    cell_high(Cell, Own),
    High1 is min(High0, Own),
    lowest_high(Cells, High1, High).

%!  has_no_spare_place(+Grid, +Placements, +Covers, -P) is nondet.
%
%   Many groups take P, and hardly one place in a hundred is spare.

has_no_spare_place(Grid, Placements, Covers, P) :-
    practical_placements(Placements, P, _),
    practical_places(Grid, Placements, Covers, P, Demand, Places),
    is_many(Demand),
    pairs_keys(Places, Spans),
    most_aligned(Spans, Most, _),
    100 * Demand >= 99 * Most.

%!  wasteful_placements(+Grid, +Placements, +Covers, -Ids) is det.
%
%   The placements that leave a gap in a busy ward. Three units of eight weeks fit
%   into 24 one after the other, but only two if the first starts in week 2. And
%   a gap in a practical that others wait for takes time from those.

wasteful_placements(Grid, Placements, Covers, Ids) :-
    findall(Id, wasteful(Grid, Placements, Covers, Id), Found),
    sort(Found, Ids).

wasteful(Grid, Placements, Covers, Id) :-
    practical_placements(Placements, P, _),
    practical_places(Grid, Placements, Covers, P, Demand, Places),
    pairs_keys(Places, Spans),
    most_aligned(Spans, Most, Besides),
    10 * Demand > 7 * Most,
    (   \+ grid_start_set(Grid, P, true, _, _),         % or start_prices.pl sees to it
        pairs_keys_values(Pairs, Besides, Places),
        member(Elsewhere-(places(_, _, Own)-Ids), Pairs),
        2 * (Most - Own - Elsewhere) > Own
    ;   is_many(Demand),
        is_awaited(Grid, P),
        after_a_gap(Places, 0, Ids)
    ),
    member(Id, Ids).

is_awaited(Grid, P) :-
    grid_classes(Grid, Classes),
    member(Class, Classes),
    class_pairs(Class, Pairs),
    memberchk(pair(P, _, before), Pairs),
    class_nexts(Class, Nexts),
    \+ memberchk(next(P, _), Nexts),
    !.

after_a_gap([places(From, To, _)-Own|Places], Free, Ids) :-
    (   From >= Free
    ->  after_a_gap(Places, To, Ids)
    ;   ( Ids = Own ; after_a_gap(Places, Free, Ids) )
    ).
