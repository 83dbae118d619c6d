:- module(counting,
          [ tighten/2                   % +Grid, -Tighter
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../grid').
:- use_module('../problem').
:- use_module('../shapes').
:- use_module(supply).
:- use_module(windows).

/** <module> Cheap counting checks, made before any search

Two arguments take turns until neither removes a span: what each group's own
timetable allows (windows.pl), and what each practical can hold (supply.pl).
*/

%!  tighten(+Grid, -Tighter) is semidet.
%
%   Tighter is Grid less some options that no plan uses, and an elective that
%   a class cannot do without is a `must` in it. Fails only if there is no plan.

tighten(Grid, Tighter) :-
    grid_problem(Grid, Problem),
    problem_practicals(Problem, Practicals),
    maplist(practical_shape(Grid), Practicals, ShapeList),
    Shapes =.. [shapes|ShapeList],
    grid_links(Grid, Links),
    old_classes(Grid, Classes0),
    without_closed_wards(Grid, Shapes, Classes0, Classes1),
    maplist(class_crowd, Classes1, Crowds0),
    maplist(narrow_crowd(Shapes, Links), Classes1, Crowds0, Crowds1),
    settle(Grid, Shapes, Links, Classes1, Crowds1, Crowds2),
    by_cases(Grid, Shapes, Links, Classes1, Crowds2, Crowds),
    maplist(narrow_class, Crowds0, Crowds, Classes1, Classes),
    findall(Site-Most, grid_rule(Grid, max_per_group(Site, Most)), Limits),
    (   Limits == [] -> true ; maplist(sites_suffice(Limits), Classes) ),
    set_old_classes(Classes, Grid, Tighter).

practical_shape(Grid, Practical, Shape) :-
    practical_id(Practical, P),
    practical_spans(Grid, P, Spans),
    spans_shape(Spans, Shape).

settle(Grid, Shapes, Links, Classes, Crowds0, Crowds) :-
    open_starts(Grid, Shapes, Crowds0, Supplies, Open),
    maplist(within_open(Shapes, Links, Open), Classes, Crowds0, Crowds1),
    (   Crowds1 == Crowds0
    ->  Crowds = Crowds0,
        enough_places(Grid, Supplies)
    ;   settle(Grid, Shapes, Links, Classes, Crowds1, Crowds)
    ).

% All classes together get 256 cases, so that many classes don't make this slow.
by_cases(Grid, Shapes, Links, Classes, Crowds0, Crowds) :-
    length(Classes, Count),
    Most is 256 // max(1, Count),
    maplist(crowd_by_cases(Shapes, Links, Most), Classes, Crowds0, Crowds1),
    (   Crowds1 == Crowds0
    ->  Crowds = Crowds0
    ;   settle(Grid, Shapes, Links, Classes, Crowds1, Crowds)
    ).

crowd_by_cases(Shapes, Links, Most, class(_, _, Takes), Size-Windows0, Size-Windows) :-
    (   ( Takes == [] ; Most < 2 )
    ->  Windows = Windows0
    ;   narrow_by_cases(Shapes, Links, Takes, Most, Windows0, Windows)
    ).

within_open(Shapes, Links, Open, Class, Size-Windows0, Crowd) :-
    maplist(open_window(Open), Windows0, Windows),
    (   Windows == Windows0
    ->  Crowd = Size-Windows
    ;   narrow_crowd(Shapes, Links, Class, Size-Windows, Crowd)
    ).

open_window(Open, window(P, Need, Starts0), window(P, Need, Starts)) :-
    (   Need == must, popcount(Starts0) =:= 1
    ->  Starts = Starts0
    ;   arg(P, Open, Left),
        Starts is Starts0 /\ Left
    ).

narrow_crowd(Shapes, Links, class(_, _, Takes), Size-Windows0, Size-Windows) :-
    narrow_windows(Shapes, Links, Takes, Windows0, Windows).

                 /*******************************
                 *     OPTIONS AND WINDOWS      *
                 *******************************/

class_crowd(class(Groups, Courses, _), Size-Windows) :-
    length(Groups, Size),
    maplist(course_window, Courses, Windows).

course_window(course(P, Need, Options), window(P, Need, Starts)) :-
    option_starts(Options, 0, Starts).

option_starts([], Starts, Starts).
option_starts([option(From, _, _)|Options], Starts0, Starts) :-
    Starts1 is Starts0 \/ 1 << From,
    option_starts(Options, Starts1, Starts).

narrow_class(_-Before, _-After, class(Groups, Courses0, Takes0), class(Groups, Courses, Takes)) :-
    maplist(narrow_course, Before, After, Courses0, Courses),
    maplist(left_to_choose(Courses), Takes0, Takes).

left_to_choose(Courses, take(Ps0, N0), take(Ps, N)) :-
    partition(is_must(Courses), Ps0, Musts, Ps),
    length(Musts, Taken),
    N is N0 - Taken.

is_must(Courses, P) :-
    memberchk(course(P, must, _), Courses).

narrow_course(window(_, _, Before), window(_, Need, After), course(P, _, Options0),
              course(P, Need, Options)) :-
    (   Before =:= After -> Options = Options0 ; options_among(Options0, After, Options) ).

options_among([], _, []).
options_among([Option|Options], Starts, Kept0) :-
    Option = option(From, _, _),
    (   getbit(Starts, From) =:= 1 -> Kept0 = [Option|Kept] ; Kept0 = Kept ),
    options_among(Options, Starts, Kept).

                 /*******************************
                 *            SITES             *
                 *******************************/

without_closed_wards(Grid, Shapes, Classes0, Classes) :-
    old_loads(Grid, Loads),
    findall(P-(Site-Starts), closed_starts(Loads, Shapes, P, Site, Starts), Pairs),
    (   Pairs == []
    ->  Classes = Classes0
    ;   keysort(Pairs, Sorted),
        group_pairs_by_key(Sorted, Closed),
        maplist(open_class(Closed), Classes0, Classes)
    ).

closed_starts(Loads, Shapes, P, Site, Starts) :-
    member(load(ward(P, Site), _, _, Highs), Loads),
    findall(Slot, nth0(Slot, Highs, 0), [First|Others]),
    numbers_set([First|Others], Slots),
    arg(P, Shapes, Shape),
    starts_touching(Shape, Slots, Starts).

open_class(Closed, class(Groups, Courses0, Takes), class(Groups, Courses, Takes)) :-
    maplist(open_course(Closed), Courses0, Courses).

open_course(Closed, course(P, Need, Options0), course(P, Need, Options)) :-
    (   memberchk(P-Wards, Closed)
    ->  exclude(closed_option(Wards), Options0, Options)
    ;   Options = Options0
    ).

closed_option(Wards, option(From, _, Site)) :-
    memberchk(Site-Starts, Wards),
    getbit(Starts, From) =:= 1.

% Hall's condition, for the sites of each course and for all limited sites.
sites_suffice(Limits, class(_, Courses, _)) :-
    findall(Sites,
            ( member(course(_, must, Options), Courses), option_sites(Options, 0, Sites) ),
            Sets),
    pairs_keys(Limits, Limited),
    numbers_set(Limited, AllLimited),
    sort([AllLimited|Sets], Candidates),
    forall(( member(Sites, Candidates), Sites /\ \AllLimited =:= 0 ),
           ( include(subset_of(Sites), Sets, Confined),
             length(Confined, Needed),
             foldl(add_limit(Sites), Limits, 0, Allowed),
             Needed =< Allowed
           )).

option_sites([], Sites, Sites).
option_sites([option(_, _, Site)|Options], Sites0, Sites) :-
    Sites1 is Sites0 \/ 1 << Site,
    option_sites(Options, Sites1, Sites).

subset_of(Set, Subset) :-
    Subset /\ \Set =:= 0.

add_limit(Sites, Site-Most, Sum0, Sum) :-
    Sum is Sum0 + Most * getbit(Sites, Site).
