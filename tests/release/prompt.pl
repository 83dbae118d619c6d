% Queries about saved/term.pl, as a user of version 0.1.0 would type them.

:- encoding(utf8).
:- use_module(library(plunit)).

prints(Goal, Text) :-
    with_output_to(string(Output), Goal),
    once(sub_string(Output, _, _, _, Text)).

solves(Posting, Options) :-
    post(Posting),
    solve(Options, Outcome),
    Outcome == solved,
    variables(start, _, _, Starts),
    ground(Starts).

:- begin_tests(prompt).

test(timetable) :-
    prints(timetable, "Chirurgie"),
    prints(timetable([strategy(s6), variant(g), backtracks(500), seed(1), time_limit(30)]),
           "Chirurgie").

test(help_prompt) :-
    prints(help_prompt, "post").

test(start_and_slot, Date == '2027-03-22') :-
    post,
    start('01', 'Chirurgie', Start),
    slot('2027-03-22', Slot),
    Start == Slot,
    once(slot(Date, Slot)).

test(variables, forall(member(Field, [start, length, number, site, taken]))) :-
    post,
    variables(Field, _, 'Hals, Nase, Ohr', [_, _, _]),
    variables(Field, 'NO', _, [_, _, _]).

test(domains) :-
    post,
    prints(domains, "Gynäkologie"),
    prints(domains('NO', 'Chirurgie'), "Chirurgie").

test(own_constraint) :-
    post,
    start('B', 'Hals, Nase, Ohr', Start),
    slot('2027-05-10', Last),
    Start #= Last,
    with_output_to(string(_), solve),
    prints(show, "Chirurgie"),
    prints(show('B'), "2027-05-10").

test(solve_prints) :-
    post,
    prints(( solve([strategy(paper)]), show('01') ), "2027-03-22").

test(best_score) :-
    \+ \+ solves([score(17)], []),
    \+ ( Score #> 17, solves([score(Score)], []) ).

test(posting, forall(member(Option,
        [ variant(a), variant(g), redundant([]), additions([]), additions([counts]),
          additions([propagators, rows]),
          redundant([ cumulative_on_numbers, among_on_critical, among_on_starts,
                      among_on_numbers, disjoint, pairs ])
        ]))) :-
    solves([Option], []).

test(strategy, forall(member(Name, [auto, paper, s1, s2, s3, s4, s5, s6, s7]))) :-
    solves([], [ strategy(Name), order(domain), values(emptiest), backtracks(1000), seed(1),
                 time_limit(30), additions([symmetry, chain_first]) ]).

:- end_tests(prompt).
