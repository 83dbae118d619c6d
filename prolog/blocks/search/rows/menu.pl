:- module(menu,
          [ menu/5                      % +Syllabus, +Market, +Kept, +Limit, -Menu
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(syllabus).

/** <module> A group's options at today's prices, laid out by slot

Each course is first charged its lowest price, and the sum is the menu's Floor.
What an option costs beyond that is its _extra_. An elective is a course with one
more option, to be left out, priced at the dearest elective that a cheapest
selection includes. The menu is

    menu(Floor, State, Goal, Need, Skips, Slots)

with the first state, the bits of a whole row, the slots that it needs at least,
and Bit-Extra for leaving an elective out. Slots is an array, from slot 0, of

    slot(Room, Due, Late, Offers, Outlook)

Due are the courses with no option from here on. Late lists late(At, Bit, Rise),
latest first: a course not started by At has missed cheap options, and will cost
Rise more. Offers lists offer(Mask, Want, Regret, Extra, Step), the most promising
first; Regret is what taking it adds to a row's lower bound. Outlook is what is
needed to bound the costs of order.
*/

%!  menu(+Syllabus, +Market, +Kept, +Limit, -Menu) is semidet.
%
%   Market is market(Prices, Factor, Margin, Urge, Salt): an option's price is its
%   entry in Prices plus Factor times its cost, and differences below Margin don't
%   count. Each later option of its course puts an offer back by Urge in the order
%   of trial, and Salt breaks ties. All rows have the choices in Kept, a part of a
%   valid row. Options that no row cheaper than Limit can have are left out. Fails
%   if that leaves no row.

menu(Syllabus, Market, Kept, Limit, menu(Floor, State, Goal, Need, Skips, Slots)) :-
    syllabus_start(Syllabus, Start),
    syllabus_goal(Syllabus, Goal0),
    syllabus_counters(Syllabus, Counters),
    keep(Kept, Syllabus, Counters, Market, kept(Start, 0, 0), kept(State, Bits, Blocked),
         Quotes, Quotes1, 0-0, Sums1),
    Goal is Goal0 \/ Bits,
    syllabus_musts(Syllabus, Musts),
    quote_musts(Musts, Bits, Blocked, Market, Quotes1, Quotes2, Sums1, Sums2),
    syllabus_pools(Syllabus, Pools),
    quote_pools(Pools, Bits, Blocked, Market, Quotes2, [], Skips, Sums2, Floor-Need),
    syllabus_slots(Syllabus, Frames),
    syllabus_sequence(Syllabus, Sequence),
    outlooks(Sequence, Syllabus, Market, Kept, Frames, Need, Outlooks, Ahead),
    Gap is Limit - Floor - Ahead,
    Gap > 0,
    events(Quotes, Gap, Market, Events),
    keysort(Events, Sorted),
    Market = market(_, _, Margin, Urge, _),
    Patience is (0x80000000 + Margin + 20 * Urge) << 6,
    slots(Frames, Outlooks, Sorted, Patience, 0, [], List),
    compound_name_arguments(Slots, slots, List).

                 /*******************************
                 *            QUOTES            *
                 *******************************/

% A quote(Bit, Lowest, Skip, Priced) has the course's options as Price-Entry.

keep([], _, _, _, Kept, Kept, Quotes, Quotes, Sums, Sums).
keep([Id|Ids], Syllabus, Counters, Market, kept(State0, Bits0, Blocked0), Kept,
     [quote(Bit, Price, never, [Price-Entry])|Quotes], Tail, Floor0-Need0, Sums) :-
    syllabus_entry(Syllabus, Id, entry(_, From, Slots, Cost, Step)),
    Step = step(Mask0, Want, Add0, To, _, Link, _),
    % Its counters are charged at once, so that earlier units leave room for it.
    State is State0 + (Add0 /\ Counters),
    Add is Add0 /\ \ Counters,
    Mask is Mask0 /\ \ Counters,
    Length is To - From,
    Entry = entry(Id, From, Slots, Cost, step(Mask, Want, Add, To, Length, Link, Id)),
    Bit is Add /\ -Add,
    Bits is Bits0 \/ Bit,
    Blocked is Blocked0 \/ Slots,
    Market = market(Prices, Factor, _, _, _),
    arg(Id, Prices, Charge),
    Price is Charge + Factor * Cost,
    Floor is Floor0 + Price,
    Need is Need0 + Length,
    keep(Ids, Syllabus, Counters, Market, kept(State, Bits, Blocked), Kept,
         Quotes, Tail, Floor-Need, Sums).

quote_musts([], _, _, _, Quotes, Quotes, Sums, Sums).
quote_musts([course(Bit, Length, Entries)|Courses], Kept, Blocked, Market, Quotes, Tail,
            Floor0-Need0, Sums) :-
    (   Bit /\ Kept =:= 0
    ->  priced(Entries, Blocked, Market, Priced, Lowest),
        Quotes = [quote(Bit, Lowest, never, Priced)|More],
        Floor is Floor0 + Lowest,
        Need is Need0 + Length
    ;   Quotes = More, Floor = Floor0, Need = Need0
    ),
    quote_musts(Courses, Kept, Blocked, Market, More, Tail, Floor-Need, Sums).

quote_pools([], _, _, _, Quotes, Quotes, [], Sums, Sums).
quote_pools([pool(Take, Bits, Length, Courses)|Pools], Kept, Blocked, Market, Quotes, Tail,
            Skips, Floor0-Need0, Sums) :-
    Open is Take - popcount(Bits /\ Kept),
    (   Open =:= 0
    ->  Quotes = More, Skips = MoreSkips, Floor = Floor0
    ;   Open > 0,
        convlist(priced_elective(Kept, Blocked, Market), Courses, Electives),
        keysort(Electives, Cheapest),
        nth1(Open, Cheapest, Skip-_),
        Base is Floor0 + Open * Skip,
        quote_electives(Cheapest, Skip, Quotes, More, Skips, MoreSkips, Base, Floor)
    ),
    Need is Need0 + Open * Length,
    quote_pools(Pools, Kept, Blocked, Market, More, Tail, MoreSkips, Floor-Need, Sums).

priced_elective(Kept, Blocked, Market, course(Bit, _, Entries), Lowest-(Bit-Priced)) :-
    Bit /\ Kept =:= 0,
    priced(Entries, Blocked, Market, Priced, Lowest).

quote_electives([], _, Quotes, Quotes, Skips, Skips, Floor, Floor).
quote_electives([Price-(Bit-Priced)|Electives], Skip, [quote(Bit, Lowest, Skip, Priced)|Quotes],
                Tail, Skips, SkipTail, Floor0, Floor) :-
    Lowest is min(Price, Skip),
    Extra is Skip - Lowest,
    (   Extra > 0 -> Skips = [Bit-Extra|More] ; Skips = More ),
    Floor1 is Floor0 - Extra,
    quote_electives(Electives, Skip, Quotes, Tail, More, SkipTail, Floor1, Floor).

% Fails if every option is blocked.
priced(Entries, Blocked, market(Prices, Factor, _, _, _), Priced, Lowest) :-
    priced(Entries, Blocked, Prices, Factor, Priced, 0xFFFFFFFFFFFFFF, Lowest),
    Priced \== [].

priced([], _, _, _, [], Lowest, Lowest).
priced([Entry|Entries], Blocked, Prices, Factor, Priced, Lowest0, Lowest) :-
    Entry = entry(Id, _, Slots, Cost, _),
    (   Slots /\ Blocked =:= 0
    ->  arg(Id, Prices, Charge),
        Price is Charge + Factor * Cost,
        Priced = [Price-Entry|More],
        Lowest1 is min(Lowest0, Price),
        priced(Entries, Blocked, Prices, Factor, More, Lowest1, Lowest)
    ;   priced(Entries, Blocked, Prices, Factor, Priced, Lowest0, Lowest)
    ).

                 /*******************************
                 *        FROM SLOT TO SLOT     *
                 *******************************/

% An event's key is `Slot << 40 + Rank << 6 + Lot`, so that one sort orders them all.
% Rank is 0x80000000 for an offer that is neither urgent nor to be regretted.
events([], _, _, []).
events([quote(Bit, Lowest, Skip, Priced)|Quotes], Gap, Market, Events) :-
    Market = market(_, _, Margin, Urge, Salt),
    Ceiling is Lowest + Gap,
    (   Skip \== never, Skip < Ceiling -> Level is Skip - Lowest ; Level = never ),
    course_events(Priced, course(Bit, Lowest, Ceiling, Margin, Urge, Salt), Level, 0, Events, More),
    events(Quotes, Gap, Market, More).

% Going back in time. Level is what the bound charges the course from here on. It
% falls in steps of Margin, to keep the events few. Ease grows with the cheap
% options to come: a course that has few of them left is tried first.
course_events([], _, _, _, Events, Events).
course_events([Price-Entry|Priced], Course, Later, Ease0, Events, Tail) :-
    Course = course(Bit, Lowest, Ceiling, Margin, Urge, Salt),
    (   Price >= Ceiling
    ->  course_events(Priced, Course, Later, Ease0, Events, Tail)
    ;   Entry = entry(Id, From, _, _, Step),
        Step = step(Mask, Want, _, _, _, _, _),
        Extra is Price - Lowest,
        (   Priced = [_-entry(_, From, _, _, _)|_]
        ->  lowest_from(Priced, From, Price, AtAnySite),
            Least is AtAnySite - Lowest
        ;   Least = Extra
        ),
        (   Later == never
        ->  Level is Least - Least mod Margin,
            Rank is min(0xFFFFFFFF, 0x80000000 * sign(Extra - Least) + Extra - Least),
            Passed is (From + 1) << 40 - 1,
            Events = [Key-Offer, Passed-due(Bit)|More]
        ;   (   Extra =:= Least -> Against = Later ; Against is min(Later, Least) ),
            Rank is max(0, min(0xFFFFFFFF, 0x80000000 + Extra - Against + Ease0)),
            (   Least >= Later
            ->  Level = Later,
                Events = [Key-Offer|More]
            ;   Level is Least - Least mod Margin,
                Rise is Later - Level,
                Passed is (From + 1) << 40 - 1,
                Events = [Key-Offer, Passed-late(From, Bit, Rise)|More]
            )
        ),
        Key is From << 40 + Rank << 6 + Id * Salt mod 61,
        Regret is Extra - Level,
        Offer = offer(Mask, Want, Regret, Extra, Step),
        (   Extra < 32 * Urge -> Ease is min(16 * Urge, Ease0 + Urge) ; Ease = Ease0 ),
        course_events(Priced, Course, Level, Ease, More, Tail)
    ).

lowest_from(Priced, From, Lowest0, Lowest) :-
    (   Priced = [Price-entry(_, From, _, _, _)|Earlier]
    ->  Lowest1 is min(Lowest0, Price),
        lowest_from(Earlier, From, Lowest1, Lowest)
    ;   Lowest = Lowest0
    ).

slots([], _, _, _, _, _, []).
slots([slot(At, Room, Wait)|Frames], Outlooks0, Events0, Patience, Due0, Late0,
      [slot(Room, Due0, Late0, Offers, Outlook)|Slots]) :-
    (   Outlooks0 = [Outlook|Outlooks] -> true ; Outlook = none, Outlooks = [] ),
    (   Wait == none -> Waiting = [] ; Waiting = [offer(0, 0, 0, 0, Wait)] ),
    Passed is (At + 1) << 40 - 1,
    (   Events0 = [Key-_|_], Key =< Passed
    ->  Eager is At << 40 + Patience,
        offers(Events0, Eager, Passed, Waiting, Offers, Events1),
        passed(Events1, Passed, Events, Due0, Due, Late0, Late),
        slots(Frames, Outlooks, Events, Patience, Due, Late, Slots)
    ;   Offers = Waiting,
        slots(Frames, Outlooks, Events0, Patience, Due0, Late0, Slots)
    ).

% Waiting comes after the offers that rank before Eager.
offers(Events0, Eager, Passed, Waiting, Offers, Events) :-
    (   Events0 = [Key-Offer|Later], Key < Eager
    ->  Offers = [Offer|More],
        offers(Later, Eager, Passed, Waiting, More, Events)
    ;   Waiting = [Wait]
    ->  Offers = [Wait|More],
        offers(Events0, Passed, Passed, [], More, Events)
    ;   Offers = [], Events = Events0
    ).

passed(Events0, Passed, Events, Due0, Due, Late0, Late) :-
    (   Events0 = [Passed-Event|Later]
    ->  (   Event = due(Bit)
        ->  Due1 is Due0 \/ Bit,
            passed(Later, Passed, Events, Due1, Due, Late0, Late)
        ;   passed(Later, Passed, Events, Due0, Due, [Event|Late0], Late)
        )
    ;   Events = Events0, Due = Due0, Late = Late0
    ).

                 /*******************************
                 *        COSTS OF ORDER        *
                 *******************************/

% An outlook(Passed, Changes, OtherSites, Rates) has the usable slots before its
% slot, the price of the changes of site among the kept units to come, and the
% sites that differ from the next of them. Ahead is the first slot's bound.
outlooks(Sequence, Syllabus, market(_, Factor, _, _, _), Kept, Frames, Need, Outlooks, Ahead) :-
    (   Sequence = sequence(Idle0, Change0, Worked, Finish, _), Factor > 0
    ->  Idle is Factor * Idle0,
        Change is Factor * Change0,
        maplist(syllabus_entry(Syllabus), Kept, Entries),
        Frames = [slot(_, Usable, _)|_],
        Need =< Usable,
        kept_weeks(Entries, Frames, Usable, Finish, Weeks),
        Rates = rates(Idle, Change, Worked, Finish, Weeks),
        slot_outlooks(Frames, Entries, Usable, Rates, Outlooks, Changes, _),
        Index is Need + 1,
        arg(Index, Finish, Soonest),
        Ahead is Changes + Idle * max(Weeks, Soonest)
    ;   Outlooks = [], Ahead = 0
    ).

kept_weeks([], _, _, _, 0) :- !.
kept_weeks(Entries, Frames, Usable, Finish, Weeks) :-
    last(Entries, entry(_, _, _, _, step(_, _, _, To, _, _, _))),
    memberchk(slot(To, Room, _), Frames),
    Index is Usable - Room + 1,
    arg(Index, Finish, Weeks).

slot_outlooks([], _, _, _, [], 0, 0).
slot_outlooks([slot(At, Room, _)|Frames], Entries0, Usable, Rates,
              [outlook(Passed, Changes, Others, Rates)|Outlooks], Changes, Others) :-
    Passed is Usable - Room,
    (   Entries0 = [entry(_, At, _, _, step(_, _, _, _, _, Link, _))|Entries]
    ->  true
    ;   Link = plain, Entries = Entries0
    ),
    slot_outlooks(Frames, Entries, Usable, Rates, Outlooks, Changes0, Others0),
    (   Link = link(_, Others, _, _), Others =\= 0
    ->  arg(2, Rates, Change),
        (   ( Others0 =:= 0 ; Others0 =:= Others )
        ->  Changes = Changes0
        ;   Changes is Changes0 + Change
        )
    ;   Changes = Changes0, Others = Others0
    ).
