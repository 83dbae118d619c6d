:- module(fd_bits,
          [ propagator/2,               % :Goal, +Watched
            in_bits/2,                  % ?Var, +Bits
            bits/2,                     % ?Var, -Bits
            keep/2,                     % ?Var, +Bits
            bounds/3,                   % ?Var, -Low, -High
            keep_between/3              % ?Var, +Low, +High
          ]).
:- encoding(utf8).
:- use_module(library(clpfd), []).
:- set_prolog_flag(optimise, true).

/** <module> Custom clpfd propagators that work on sets of small numbers

A set of natural numbers is an integer with one bit for each. This is the only
module that knows how library(clpfd) stores domains and queues propagators.
*/

:- meta_predicate propagator(0, +).
:- multifile clpfd:run_propagator/2.

%!  propagator(:Goal, +Watched) is semidet.
%
%   Call Goal now, and whenever the domain of a variable in Watched shrinks.
%   Goal prunes with keep/2 and keep_between/3, and fails if it cannot hold.

propagator(Goal, Watched) :-
    clpfd:make_propagator(fd_bits:prune(Goal), Propagator),
    term_variables(Watched, Variables),
    watch(Variables, Propagator),
    clpfd:trigger_once(Propagator).

watch([], _).
watch([Variable|Variables], Propagator) :-
    clpfd:init_propagator(Variable, Propagator),
    watch(Variables, Propagator).

clpfd:run_propagator(fd_bits:prune(Goal), _) :-
    prune(Goal).

% With the queue running, each variable that Goal binds would re-enter it.
prune(Goal) :-
    clpfd:disable_queue,
    once(Goal),
    clpfd:enable_queue.

%!  in_bits(?Var, +Bits) is semidet.
%
%   As in/2, for the set that the expression Bits gives.

in_bits(Var, Expression) :-
    Bits is Expression,
    Bits > 0,
    bits_domain(Bits, Domain),
    clpfd:in_set(Var, Domain).

%!  bits(?Var, -Bits) is det.
%
%   The domain of Var, which is finite and has no negative number.

bits(Var, Bits) :-
    (   integer(Var)
    ->  Bits is 1 << Var
    ;   clpfd:fd_get(Var, Domain, _),
        domain_bits(Domain, 0, Bits)
    ).

domain_bits(from_to(n(Low), n(High)), Bits0, Bits) :-
    Bits is Bits0 \/ ((2 << High) - (1 << Low)).
domain_bits(split(_, Left, Right), Bits0, Bits) :-
    domain_bits(Left, Bits0, Bits1),
    domain_bits(Right, Bits1, Bits).
domain_bits(empty, Bits, Bits).

%!  keep(?Var, +Bits) is semidet.
%
%   Within a propagator, remove all other values from Var. Bits may be a complement.

keep(Var, Allowed) :-
    (   integer(Var)
    ->  Allowed /\ (1 << Var) =\= 0
    ;   clpfd:fd_get(Var, Domain0, Propagators),
        domain_bits(Domain0, 0, Bits),
        Kept is Bits /\ Allowed,
        (   Kept =:= Bits
        ->  true
        ;   Kept =\= 0,
            bits_domain(Kept, Domain),
            clpfd:fd_put(Var, Domain, Propagators)
        )
    ).

bits_domain(Bits, Domain) :-
    Low is lsb(Bits),
    Carried is Bits + (1 << Low),
    Hole is lsb(Carried),
    High is Hole - 1,
    Rest is Bits /\ Carried,
    (   Rest =:= 0
    ->  Domain = from_to(n(Low), n(High))
    ;   Domain = split(Hole, from_to(n(Low), n(High)), Right),
        bits_domain(Rest, Right)
    ).

%!  bounds(?Var, -Low, -High) is det.
%!  keep_between(?Var, +Low, +High) is semidet.
%
%   As bits/2 and keep/2, for any finite domain.

bounds(Var, Low, High) :-
    (   integer(Var)
    ->  Low = Var, High = Var
    ;   clpfd:fd_get(Var, Domain, _),
        (   Domain = from_to(n(Low), n(High))
        ->  true
        ;   clpfd:domain_infimum(Domain, n(Low)),
            clpfd:domain_supremum(Domain, n(High))
        )
    ).

keep_between(Var, Low, High) :-
    bounds(Var, Least, Most),
    (   Low =< Least, Most =< High
    ->  true
    ;   var(Var),
        Low =< High,
        clpfd:fd_get(Var, Domain0, Propagators),
        clpfd:domains_intersection(Domain0, from_to(n(Low), n(High)), Domain),
        clpfd:fd_put(Var, Domain, Propagators)
    ).
