:- module(weekly_objective,
          [ model_cost/2,               % +Model, -Cost
            model_moves/3               % +Model, +Homes, -Moves
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(clpfd)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../engine/propagators/fd_bits').
:- use_module('../../engine/propagators/fd_values').
:- use_module('../../engine/shapes').
:- use_module('../weekly_costs').
:- use_module('../weekly_grid').
:- use_module(model_meetings).
:- use_module(weekly_model).

/** <module> The cost and the moves of a weekly timetable, as variables of its model

weekly_costs.pl says what they are. The model must have all classes.
*/

%!  model_cost(+Model, -Cost) is semidet.

model_cost(Model, Cost) :-
    findall(K, model_class(Model, K, _), Ks),
    foldl(class_costs(Model), Ks, Parts, OfGroups),
    model_grid(Model, Grid),
    (   day_weights(Grid, Weights)
    ->  group_classes(Grid, Groups),
        foldl(group_cost(Model, Weights), Groups, OfGroups, [])
    ;   OfGroups = []
    ),
    total(Parts, Cost).

total(Parts, Sum) :-
    foldl(add_bounds, Parts, 0-0, Low-High),
    Sum in Low..High,
    fd_sum(Parts, Sum).

add_bounds(Part, Low0-High0, Low-High) :-
    bounds(Part, Least, Most),
    Low is Low0 + Least,
    High is High0 + Most.

weighted(Weight, Count) -->
    { Part #= Weight * Count },
    [Part].

class_costs(Model, K) -->
    { model_grid(Model, Grid),
      grid_class(Grid, K, Class),
      model_class(Model, K, Meetings),
      class_wishes(Grid, Class, Wishes)
    },
    foldl(wish(Meetings), Wishes),
    foldl(aim(Grid, Class, Meetings), [overfull, spread, room_changes]).

wish(Meetings, wish(Starts, R, Cost)) -->
    { maplist(is_at(Starts, R), Meetings, Booleans) },
    foldl(weighted(Cost), Booleans).

aim(Grid, Class, Meetings, Aim) -->
    (   { aim_weight(Grid, Aim, Weight), Weight > 0 }
    ->  aim(Aim, Weight, Grid, Class, Meetings)
    ;   []
    ).

aim(overfull, _, Grid, Class, Meetings) -->
    { class_rooms(Class, Rs), maplist(overfull_cost(Grid, Class), Rs, Costs) },
    foldl(room_cost(Rs, Costs), Meetings).
aim(spread, Weight, Grid, Class, Meetings) -->
    { class_spread(Grid, Class, Spread),
      maplist(meeting_day, Meetings, [First|Days]),
      foldl(is_new_day, Days, Booleans, First, _),
      total([1|Booleans], Used),
      Missed #= max(0, Spread - Used)
    },
    weighted(Weight, Missed).
aim(room_changes, Weight, _, Class, Meetings) -->
    { class_rooms(Class, Rs),
      maplist(room_is_used(Meetings), Rs, Booleans),
      total([-1|Booleans], Changes),
      length(Meetings, Count),
      Changes #>= 0,
      Changes #< Count
    },
    weighted(Weight, Changes).

class_rooms(Class, Rs) :-
    class_venues(Class, Venues),
    findall(R, member(venue(R, _, _), Venues), Rs).

room_cost(Rs, Costs, Meeting) -->
    { meeting_room(Meeting, Room), element(Index, Rs, Room), element(Index, Costs, Cost) },
    [Cost].

% The meetings of a class are in order of time.
is_new_day(Day, Boolean, Before, Day) :-
    Boolean #<==> Before #< Day.

room_is_used(Meetings, R, Used) :-
    maplist(is_at(-1, R), Meetings, Booleans),
    any_of(Booleans, Used).

group_cost(Model, Weights, Ks-Count) -->
    { maplist(model_class(Model), Ks, Lists),
      append(Lists, Meetings),
      maplist(meeting_start, Meetings, Starts),
      model_grid(Model, Grid),
      grid_steps(Grid, Steps),
      length(Meetings, Number),
      Weights = weights(Gaps, Isolated, Days),
      Most is 7 * (Gaps * Steps + Days) + Isolated * Number,
      Cost in 0..Most,
      propagator(week_cost(Grid, Weights, Meetings, Cost), Starts)
    },
    weighted(Count, Cost).

% Exact once all starts are known. Until then, a step that a meeting could fill counts as busy.
week_cost(Grid, Weights, Meetings, Cost) :-
    partition(has_start, Meetings, Placed, Open),
    maplist(cover, Placed, Spans),
    maplist(cover, Open, Covers),
    foldl(add_cover, Covers, 0, Possible),
    grid_days(Grid, Days),
    foldl(add_day(Grid, Weights, Spans, Possible), Days, 0, Least),
    (   Open == [] -> Most = Least ; bounds(Cost, _, Most) ),
    keep_between(Cost, Least, Most).

has_start(Meeting) :-
    meeting_start(Meeting, Start),
    integer(Start).

cover(Meeting, Cover) :-
    meeting_start(Meeting, Start),
    meeting_class(Meeting, Class),
    class_length(Class, Length),
    bits(Start, Starts),
    widen(Length, Starts, Cover).

add_cover(Cover, Union0, Union) :-
    Union is Union0 \/ Cover.

add_day(Grid, Weights, Spans, Possible, Day, Sum0, Sum) :-
    maplist(day_steps(Grid, Day), [Possible|Spans], [Fillable|All]),
    exclude(==(0), All, OfDay),
    day_cost(OfDay, Fillable, Weights, Cost),
    Sum is Sum0 + Cost.

%!  model_moves(+Model, +Homes, -Moves) is semidet.

model_moves(Model, Homes, Moves) :-
    maplist(class_moves(Model), Homes, Parts),
    total(Parts, Moves).

class_moves(Model, homes(K, Wanted, Places), Moves) :-
    model_class(Model, K, Meetings),
    findall(home(Time, R, Index),
            ( member(place(Time, _, R, _, Weeks), Places),
              (   var(Weeks) -> Index = any ; Weeks = weeks(Index, _) )
            ),
            Homes),
    msort(Homes, Sorted),
    map_list_to_pairs(time_and_room, Sorted, Pairs),
    group_pairs_by_key(Pairs, Alike),
    maplist(kept(Meetings), Alike, Counts),
    total(Counts, Kept),
    Moves #= Wanted - Kept,
    Moves #>= 0.

time_and_room(home(Time, R, _), Time-R).

% Each home keeps one meeting, and each meeting one home.
kept(Meetings, (Time-R)-Homes, Kept) :-
    Starts is 1 << Time,
    maplist(is_at(Starts, R), Meetings, Booleans),
    Meetings = [First|_],
    meeting_weeks(First, Weeks),
    maplist(has_weeks(Weeks), Homes, Valid),
    maplist(total, [Booleans, Valid], [There, Offered]),
    Kept #= min(There, Offered).

has_weeks(Weeks, home(_, _, Index), Boolean) :-
    (   Index == any -> Boolean = 1 ; Boolean #<==> Weeks #= Index ).
