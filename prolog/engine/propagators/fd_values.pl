:- module(fd_values,
          [ fd_relation/2,              % +Vars, +Rows
            fd_lookup/3,                % ?Key, +Table, ?Value
            fd_alternative/4,           % ?Var, +Absent, ?Choice, +Alternatives
            fd_elements/3,              % +Indexes, +List, +Values
            fd_among/2,                 % +Vars, +Counts
            fd_same_order/2,            % +Xs, +Ys
            fd_sum/2                    % +Vars, ?Total
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(pairs)).
:- use_module('../tally').
:- use_module(fd_bits).

/** <module> Propagators on the values of lists of variables

All variables have finite domains with no negative number.
*/

%!  fd_relation(+Vars, +Rows) is semidet.
%
%   Vars is one of Rows. Unlike tuples_in/2, it also checks a tuple that other
%   constraints bind while it is being posted.

fd_relation(Vars, Rows) :-
    propagator(relation(Vars, Rows), Vars).

relation(Vars, Rows) :-
    all_bits(Vars, Domains),
    maplist(nothing, Vars, None),
    supports(Rows, Domains, None, Supported),
    maplist(keep, Vars, Supported).

nothing(_, 0).

all_bits([], []).
all_bits([Var|Vars], [Domain|Domains]) :-
    bits(Var, Domain),
    all_bits(Vars, Domains).

supports([], _, Supported, Supported).
supports([Row|Rows], Domains, Supported0, Supported) :-
    (   support(Row, Domains, Supported0, Supported1) -> true ; Supported1 = Supported0 ),
    supports(Rows, Domains, Supported1, Supported).

support([], [], [], []).
support([Value|Values], [Domain|Domains], [Bits0|More0], [Bits|More]) :-
    getbit(Domain, Value) =:= 1,
    Bits is Bits0 \/ 1 << Value,
    support(Values, Domains, More0, More).

%!  fd_lookup(?Key, +Table, ?Value) is semidet.
%
%   Table has Value-Keys, where the set Keys holds Key.

fd_lookup(Key, Table, Value) :-
    propagator(lookup(Key, Table, Value), Key-Value).

lookup(Key, Table, Value) :-
    bits(Key, Keys0),
    bits(Value, Values0),
    matches(Table, Keys0, Values0, Keys, Values),
    (   Keys =:= Keys0 -> true ; keep(Key, Keys) ),
    (   Values =:= Values0 -> true ; keep(Value, Values) ).

matches([], _, _, 0, 0).
matches([Value-Own|Table], Keys0, Values0, Keys, Values) :-
    matches(Table, Keys0, Values0, Keys1, Values1),
    (   getbit(Values0, Value) =:= 1, Own /\ Keys0 =\= 0
    ->  Keys is Keys1 \/ (Own /\ Keys0), Values is Values1 \/ 1 << Value
    ;   Keys = Keys1, Values = Values1
    ).

%!  fd_alternative(?Var, +Absent, ?Choice, +Alternatives) is semidet.
%
%   Alternatives lists Key-Other, with keys above 0. The Other whose Key is Choice
%   equals Var, and all the rest are Absent. Choice is 0 just if Var is Absent too.

fd_alternative(Var, Absent, Choice, Alternatives) :-
    None is 1 << Absent,
    propagator(alternative(Var, None, Choice, Alternatives), Var-Choice-Alternatives).

alternative(Var, None, Choice, Alternatives) :-
    bits(Var, Domain),
    Values is Domain /\ \None,
    bits(Choice, Choices0),
    (   Values =:= Domain -> Choices1 is Choices0 /\ \1 ; Choices1 = Choices0 ),
    foldl(open_choices(Values, None), Alternatives, Choices1, Choices),
    keep(Choice, Choices),
    Reach0 is None * (Choices /\ 1),
    foldl(follow_choices(Values, None, Choices), Alternatives, Reach0, Reach),
    keep(Var, Reach).

open_choices(Values, None, Key-Other, Choices0, Choices) :-
    bits(Other, Own),
    (   Own /\ None =:= 0 -> Choices is Choices0 /\ 1 << Key
    ;   Own /\ Values =:= 0 -> Choices is Choices0 /\ \(1 << Key)
    ;   Choices = Choices0
    ).

follow_choices(Values, None, Choices, Key-Other, Reach0, Reach) :-
    (   getbit(Choices, Key) =:= 0 -> Allowed = None
    ;   popcount(Choices) =:= 1 -> Allowed = Values
    ;   Allowed is Values \/ None
    ),
    keep(Other, Allowed),
    bits(Other, Own),
    Reach is Reach0 \/ (Own /\ Values).

%!  fd_elements(+Indexes, +List, +Values) is semidet.
%
%   element(Index, List, Value) for each Index and its Value.

fd_elements(Indexes, List, Values) :-
    Entries =.. [entries|List],
    propagator(elements(Indexes, Entries, Values), Indexes-List-Values).

elements(Indexes, Entries, Values) :-
    Entries =.. [_|List],
    all_bits(List, Domains),
    Table =.. [domains|Domains],
    elements(Indexes, Values, Entries, Table, none).

% Units that have not been placed have equal domains, so the last answer is kept.
elements([], [], _, _, _).
elements([Index|Indexes], [Value|Values], Entries, Table, Last) :-
    bits(Value, Wanted),
    (   integer(Index)
    ->  arg(Index, Entries, Entry),
        arg(Index, Table, Offered),
        keep(Value, Offered),
        keep(Entry, Wanted),
        Answer = Last
    ;   bits(Index, Places),
        Answer = answer(Places, Wanted, Fitting, Offered),
        (   Answer = Last -> true ; offers(Places, Table, Wanted, 0, Fitting, 0, Offered) ),
        (   Fitting =:= Places -> true ; keep(Index, Fitting) ),
        (   Offered =:= Wanted -> true ; keep(Value, Offered) )
    ),
    elements(Indexes, Values, Entries, Table, Answer).

offers(Places, Table, Wanted, Fitting0, Fitting, Offered0, Offered) :-
    (   Places =:= 0
    ->  Fitting = Fitting0, Offered = Offered0
    ;   Place is lsb(Places),
        arg(Place, Table, Domain),
        Offered1 is Offered0 \/ (Domain /\ Wanted),
        (   Domain /\ Wanted =:= 0 -> Fitting1 = Fitting0 ; Fitting1 is Fitting0 \/ 1 << Place ),
        Rest is Places /\ (Places - 1),
        offers(Rest, Table, Wanted, Fitting1, Fitting, Offered1, Offered)
    ).

%!  fd_among(+Vars, +Counts) is semidet.
%
%   Counts has Value-Count for every value that Vars can take.

fd_among(Vars, Counts) :-
    pairs_values(Counts, Numbers),
    length(Vars, Total),
    fd_sum(Numbers, Total),
    propagator(among(Vars, Counts), Vars-Numbers).

among(Vars, Counts) :-
    fixed_and_open(Vars, Fixed, Open, Domains),
    tally(Fixed, Taken),
    tally(Domains, Offered),
    count_values(Counts, Taken, Offered, 0, Full, 0, Scarce),
    settle(Open, Domains, Full, Scarce).

fixed_and_open([], [], [], []).
fixed_and_open([Var|Vars], Fixed, Open, Domains) :-
    bits(Var, Domain),
    (   integer(Var)
    ->  Fixed = [Domain|MoreFixed],
        fixed_and_open(Vars, MoreFixed, Open, Domains)
    ;   Open = [Var|MoreOpen],
        Domains = [Domain|MoreDomains],
        fixed_and_open(Vars, Fixed, MoreOpen, MoreDomains)
    ).

count_values([], _, _, Full, Full, Scarce, Scarce).
count_values([Value-Count|Counts], Taken, Offered, Full0, Full, Scarce0, Scarce) :-
    tally_at(Taken, Value, Least),
    tally_at(Offered, Value, More),
    Most is Least + More,
    keep_between(Count, Least, Most),
    (   Count == Least -> Full1 is Full0 \/ 1 << Value ; Full1 = Full0 ),
    (   Count == Most -> Scarce1 is Scarce0 \/ 1 << Value ; Scarce1 = Scarce0 ),
    count_values(Counts, Taken, Offered, Full1, Full, Scarce1, Scarce).

settle([], [], _, _).
settle([Var|Vars], [Domain|Domains], Full, Scarce) :-
    Needed is Domain /\ Scarce,
    (   Needed =\= 0
    ->  popcount(Needed) =:= 1,
        keep(Var, Needed)
    ;   Domain /\ Full =\= 0
    ->  Allowed is \Full,
        keep(Var, Allowed)
    ;   true
    ),
    settle(Vars, Domains, Full, Scarce).

%!  fd_sum(+Vars, ?Total) is semidet.
%
%   As sum(Vars, #=, Total), at a fraction of the cost. Numbers may be negative.

fd_sum(Vars, Total) :-
    propagator(sum(Vars, Total), Total-Vars).

sum(Vars, Total) :-
    sum_bounds(Vars, Open, 0, Least, 0, Most),
    keep_between(Total, Least, Most),
    bounds(Total, Low, High),
    Rise is High - Least,
    Fall is Most - Low,
    share_out(Open, Rise, Fall).

sum_bounds([], [], Least, Least, Most, Most).
sum_bounds([Var|Vars], Open, Least0, Least, Most0, Most) :-
    (   integer(Var)
    ->  Low = Var, High = Var, Open = More
    ;   bounds(Var, Low, High),
        Open = [open(Var, Low, High)|More]
    ),
    Least1 is Least0 + Low,
    Most1 is Most0 + High,
    sum_bounds(Vars, More, Least1, Least, Most1, Most).

share_out([], _, _).
share_out([open(Var, Low, High)|Open], Rise, Fall) :-
    (   High - Low =< min(Rise, Fall)
    ->  true
    ;   Least is High - Fall,
        Most is Low + Rise,
        keep_between(Var, Least, Most)
    ),
    share_out(Open, Rise, Fall).

%!  fd_same_order(+Xs, +Ys) is semidet.
%
%   Xi < Xj if and only if Yi < Yj. As in CHIP, a comparison is passed on to
%   the other list once the bounds have decided it.

fd_same_order(Xs, Ys) :-
    propagator(same_order(Xs, Ys), Xs-Ys).

same_order(Xs, Ys) :-
    maplist(box, Xs, Ys, Boxes),
    sort(Boxes, Distinct),
    fit_boxes(Boxes, Xs, Ys, Distinct, none).

box(X, Y, box(XLow, XHigh, YLow, YHigh)) :-
    bounds(X, XLow, XHigh),
    bounds(Y, YLow, YHigh).

fit_boxes([], [], [], _, _).
fit_boxes([Box|Boxes], [X|Xs], [Y|Ys], Others, Last) :-
    (   Last = Box-Fitted
    ->  true
    ;   Box = box(XLow0, XHigh0, YLow0, YHigh0),
        fit(Others, XLow0, XHigh0, YLow0, YHigh0, Fitted)
    ),
    (   Fitted == Box
    ->  true
    ;   Fitted = box(XLow, XHigh, YLow, YHigh),
        keep_between(X, XLow, XHigh),
        keep_between(Y, YLow, YHigh)
    ),
    fit_boxes(Boxes, Xs, Ys, Others, Box-Fitted).

fit([], XLow, XHigh, YLow, YHigh, box(XLow, XHigh, YLow, YHigh)).
fit([box(Left, Right, Bottom, Top)|Others], XLow0, XHigh0, YLow0, YHigh0, Fitted) :-
    (   XLow0 >= Right -> YLow is max(YLow0, Bottom + sign(XLow0 - Right)) ; YLow = YLow0 ),
    (   XHigh0 =< Left -> YHigh is min(YHigh0, Top - sign(Left - XHigh0)) ; YHigh = YHigh0 ),
    (   YLow0 >= Top -> XLow is max(XLow0, Left + sign(YLow0 - Top)) ; XLow = XLow0 ),
    (   YHigh0 =< Bottom -> XHigh is min(XHigh0, Right - sign(Bottom - YHigh0)) ; XHigh = XHigh0 ),
    fit(Others, XLow, XHigh, YLow, YHigh, Fitted).
