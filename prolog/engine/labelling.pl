:- module(labelling,
          [ new_counter/1,              % -Counter
            counted/2,                  % +Counter, -Backtracks
            fail_limited/4,             % +Counter, +Limit, :Goal, -Outcome
            decide/3,                   % +Counter, :Decision, :Otherwise
            narrow/4,                   % +Counter, ?Var, :Part, :Undone
            exclude_range/2,            % +Range, ?Var
            shave/1,                    % ?Var
            restart_setting/6,          % +Heuristics, +Options, +Index, -Round, -Chosen, -Setting
            restarts/2                  % :Try, -Outcome
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(clpfd)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(record)).

/** <module> Fail-limited labelling, and restarts with changing heuristics

A _decision_ narrows a variable to a part of its domain. If no solution follows,
the decision is undone, which is one _backtrack_, and the variable is narrowed to
the rest. That is a conclusion and no decision, so a search is complete up to its
limit. A _try_ is one such search, and ends in `infeasible`, `limit` or a solution.
*/

:- meta_predicate
    fail_limited(+, +, 0, -),
    decide(+, 0, 0),
    narrow(+, ?, 1, 1),
    restarts(2, -).
:- record counter(backtracks, limit).

%!  new_counter(-Counter) is det.
%!  counted(+Counter, -Backtracks) is det.
%
%   The count outlives backtracking and exceptions.

new_counter(Counter) :-
    duplicate_term(counter(0, 0), Counter).

counted(Counter, Backtracks) :-
    counter_backtracks(Counter, Backtracks).

%!  fail_limited(+Counter, +Limit, :Goal, -Outcome) is det.
%
%   Call Goal, which makes its decisions with this Counter, and allow it Limit
%   backtracks. Outcome is `solved`, with Goal's bindings, `infeasible` or `limit`.

fail_limited(Counter, Limit, Goal, Outcome) :-
    must_be(nonneg, Limit),
    nb_set_limit_of_counter(Limit, Counter),
    catch(( Goal -> Outcome = solved ; Outcome = infeasible ), backtrack_limit, Outcome = limit).

%!  decide(+Counter, :Decision, :Otherwise) is nondet.

decide(_, Decision, _) :-
    call(Decision).
decide(Counter, _, Otherwise) :-
    Counter = counter(Count0, Limit),
    (   Count0 >= Limit -> throw(backtrack_limit) ; true ),
    Count is Count0 + 1,
    nb_set_backtracks_of_counter(Count, Counter),
    call(Otherwise).

%!  narrow(+Counter, ?Var, :Part, :Undone) is nondet.
%
%   Narrow Var to the range First..Last that Part(Range) gives. After a backtrack,
%   call Undone(Range), and go on with the rest of the domain.

narrow(Counter, Var, Part, Undone) :-
    (   fd_var(Var),
        call(Part, First..Last),
        \+ ( fd_inf(Var, First), fd_sup(Var, Highest), Highest =< Last )
    ->  decide(Counter, Var in First..Last, narrow_rest(Counter, Var, First..Last, Part, Undone))
    ;   true
    ).

narrow_rest(Counter, Var, Range, Part, Undone) :-
    call(Undone, Range),
    exclude_range(Range, Var),
    narrow(Counter, Var, Part, Undone).

%!  exclude_range(+Range, ?Var) is semidet.

exclude_range(First..Last, Var) :-
    Below is First - 1,
    Above is Last + 1,
    Var in inf..Below \/ Above..sup.

%!  shave(?Var) is semidet.
%
%   Remove each value that propagation refutes when it is tried: singleton consistency.

shave(Var) :-
    fd_set(Var, Set),
    fdset_to_list(Set, Values),
    maplist(shave(Var), Values).

shave(Var, Value) :-
    (   \+ Var = Value -> Var #\= Value ; true ).

%!  restart_setting(+Heuristics, +Options, +Index, -Round, -Heuristic, -Setting) is det.
%
%   What the Index-th try uses; both it and Round count from 0. A round has each of
%   the Heuristics once, and twice the limit of the round before. Options may have
%   backtracks(N), by default 100, and seed(N). Setting has the try's own.

restart_setting(Heuristics, Options, Index, Round, Heuristic, [backtracks(Limit), seed(Seed)]) :-
    length(Heuristics, Count),
    divmod(Index, Count, Round, Place),
    nth0(Place, Heuristics, Heuristic),
    option(backtracks(First), Options, 100),
    Limit is max(First, sign(Round)) << Round,
    option(seed(Base), Options, 0),
    Seed is Base * 7919 + Index + 1.

%!  restarts(:Try, -Outcome) is det.
%
%   Call Try(Index, Outcome) with 0, 1, ... until the Outcome is not `limit`. It
%   stays `limit` if Try fails, which says that there are no more tries.

restarts(Try, Outcome) :-
    restarts(0, Try, Outcome).

restarts(Index, Try, Outcome) :-
    (   call(Try, Index, Result)
    ->  Next is Index + 1,
        (   Result == limit -> restarts(Next, Try, Outcome) ; Outcome = Result )
    ;   Outcome = limit
    ).
