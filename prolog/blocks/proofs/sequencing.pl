:- module(sequencing,
          [ sequencing_cut/4,           % +Breaks, +Class, +Domains, -Cut
            pair_cut/4,                 % +Pair, +Given, +Other, -Cut
            next_cut/4,                 % +Breaks, +Next, +Domains, -Cut
            compulsory_part/2,          % +Domain, -Slots
            first_end/2,                % +Domain, -Slot
            last_start/2                % +Domain, -Slot
          ]).
:- encoding(utf8).
:- set_prolog_flag(optimise, true).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../engine/bitsets').
:- use_module('../../engine/shapes').
:- use_module('../classes').
:- use_module(domains).

/** <module> How one group's units narrow each other: pairs, nexts and no overlap

The arguments are bounds propagation for the pairs and time-tabling for the
overlap. domains.pl says what domains and cuts are.
*/

%!  sequencing_cut(+Breaks, +Class, +Domains, -Cut) is nondet.
%
%   Breaks lists the slots that come right after a break. A cycle of pairs
%   narrows its domains again and again, until one is empty.

sequencing_cut(_, Class, Domains, R-Cut) :-
    class_pairs(Class, Pairs),
    member(Pair, Pairs),
    Pair = pair(P, Q, _),
    (   Taken = P, R = Q ; P \== Q, Taken = Q, R = P ),
    Given = domain(Taken, Min, Max, _, _, _, _),
    memberchk(Given, Domains),
    (   Max =:= 0
    ->  Pair = pair(R, Taken, needs), Cut = at_most(0)
    ;   once(( Min > 0 ; R == Taken ; memberchk(pair(R, Taken, needs), Pairs) )),
        Other = domain(R, _, _, _, _, _, _),
        memberchk(Other, Domains),
        pair_cut(Pair, Given, Other, Cut)
    ).
sequencing_cut(Breaks, Class, Domains, Cut) :-
    class_nexts(Class, Nexts),
    member(Next, Nexts),
    next_cut(Breaks, Next, Domains, Cut).
sequencing_cut(_, _, Domains, Cut) :-
    maplist(compulsory_part, Domains, Parts),
    (   foldl(add_apart, Parts, 0, Busy)
    ->  Busy =\= 0,
        overlap_cut(Domains, Parts, Busy, Cut)
    ;   Cut = impossible
    ).

%!  pair_cut(+Pair, +Given, +Other, -Cut) is nondet.
%
%   What the Pair leaves of the domain Other if the practical of Given is taken.

pair_cut(pair(P, _, needs), domain(P, Min, _, _, _, _, _), _, at_least(1)) :-
    Min > 0.
pair_cut(pair(_, _, one_site), domain(_, _, _, _, _, Sites, _), _, sites(Sites)).
pair_cut(pair(P, _, before), Given, domain(R, _, _, _, _, _, Shape), starts(Starts)) :-
    (   R == P
    ->  last_start(Given, Start),
        ending_by(Shape, Start, Starts)
    ;   first_end(Given, End),
        Starts is -1 << End
    ).
pair_cut(pair(P, P, spaced(Until)), Given, _, at_most(N)) :-
    Given = domain(_, _, Max, _, _, _, _),
    earliest_starts(Given, Until, Max, Starts),
    N is popcount(Starts).
pair_cut(pair(P, Q, spaced(Until)), Given, domain(_, _, _, _, _, _, Shape), starts(Starts)) :-
    Given = domain(_, _, _, Sure, Open, _, Own),
    (   Sure =:= 0 -> P \== Q, Among = Open ; one_of(Sure, Among) ),
    starts_ends(Own, Among, Ends),
    End is lsb(Ends),
    arg(End, Until, Free),
    Start is msb(Among),
    latest_end(Start, Until, Start, By),
    ending_by(Shape, By, Earlier),
    (   P == Q -> Itself = Among ; Itself = 0 ),
    Starts is Earlier \/ Itself \/ -1 << Free.

one_of(Set, Single) :-
    (   Single is Set /\ -Set ; Others is Set /\ (Set - 1), Others =\= 0, one_of(Others, Single) ).

latest_end(To, Until, Start, End) :-
    (   To > 0, arg(To, Until, Free), Free > Start
    ->  Sooner is To - 1, latest_end(Sooner, Until, Start, End)
    ;   End = To
    ).

ending_by(Shape, End, Starts) :-
    Ends is (2 << End) - 1,
    ends_starts(Shape, Ends, Starts).

%!  first_end(+Domain, -Slot) is det.
%!  last_start(+Domain, -Slot) is det.
%
%   If the group takes the practical: when its last unit ends at the earliest,
%   and when its first unit starts at the latest.

first_end(Domain, Slot) :-
    Domain = domain(_, Min, _, Sure, _, _, Shape),
    Units is max(1, Min),
    earliest_starts(Domain, none, Units, Earliest),
    Starts is Earliest \/ Sure,
    starts_ends(Shape, Starts, Ends),
    Slot is msb(Ends).

last_start(Domain, Slot) :-
    Domain = domain(_, Min, _, Sure, _, _, _),
    Units is max(1, Min),
    latest_starts(Domain, Units, Latest),
    Slot is lsb(Latest \/ Sure).

%!  next_cut(+Breaks, +Next, +Domains, -Cut) is nondet.

next_cut(Slots, next(P, Qs), Domains, Cut) :-
    maplist(domain_of(Domains), [P|Qs], [Leader|Followers]),
    values_bits(Slots, Breaks),
    handover_cut(Breaks, Leader, Followers, Cut).

domain_of(Domains, P, Domain) :-
    Domain = domain(P, _, _, _, _, _, _),
    memberchk(Domain, Domains).

% Each unit of the leader needs a follower of its own.
handover_cut(Breaks, domain(P, _, _, _, _, _, Shape), Followers, P-Cut) :-
    once(( member(domain(_, Min, _, _, _, _, _), Followers), Min > 0 )),
    foldl(add_follower, Followers, 0-0, Starts-Most),
    Ends is Starts /\ \Breaks,
    ends_starts(Shape, Ends, Leading),
    member(Cut, [starts(Leading), at_most(Most)]).
handover_cut(Breaks, domain(_, Min, _, _, Starts, _, Shape), [domain(Q, _, 1, _, _, _, _)],
             Q-starts(Following)) :-
    Min > 0,
    starts_ends(Shape, Starts, Ends),
    Following is Ends /\ \Breaks.

add_follower(domain(_, _, Max, _, Own, _, _), Starts0-Most0, Starts-Most) :-
    Starts is Starts0 \/ Own,
    Most is Most0 + Max.

%!  compulsory_part(+Domain, -Slots) is det.
%
%   Slots that the group spends in this practical, wherever its units start.

compulsory_part(domain(_, Min, _, Sure, Starts, _, Shape), Slots) :-
    (   Sure =\= 0
    ->  starts_cover(Shape, Sure, Slots)
    ;   Min > 0, Starts =\= 0
    ->  starts_ends(Shape, Starts, Ends),
        Slots is max(0, (1 << lsb(Ends)) - (1 << msb(Starts)))
    ;   Slots = 0
    ).

add_apart(Part, Busy0, Busy) :-
    Busy0 /\ Part =:= 0,
    Busy is Busy0 \/ Part.

overlap_cut([domain(P, _, _, _, Starts, _, Shape)|Domains], [Part|Parts], Busy, Cut) :-
    (   ByOthers is Busy xor Part,
        starts_touching(Shape, ByOthers, Clashing),
        Starts /\ Clashing =\= 0,
        Clear is \Clashing,
        Cut = P-starts(Clear)
    ;   overlap_cut(Domains, Parts, Busy, Cut)
    ).
