:- module(facts,
          [ facts_problem/2             % +Facts, -Problem
          ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module('../engine/fact_lists').
:- use_module(lower).
:- use_module(problem).

/** <module> From a list of facts to the problem that they state

problem.pl and lower.pl say what the facts mean.
*/

%!  facts_problem(+Facts, -Problem) is det.

facts_problem(Facts, Problem) :-
    split_facts(Facts, frame_fact, aim_fact, Frame, Rules, Aims),
    maplist(needed(Frame), [days(Days), weeks(Weeks)]),
    option(title(Title), Frame, ''),
    option(months(Months), Frame, []),
    option(breaks(Breaks), Frame, []),
    maplist(labels(Frame), [group, site], [Groups, Sites]),
    findall(G-Size, member(size(G, Size), Frame), Sizes),
    findall(G, nth1(G, Groups, _), Everyone),
    findall(P-Practical, practical_fact(Frame, Everyone, P, Practical), Numbered),
    in_order(practical, Numbered, Practicals),
    include(subsumes_term(pool(_, _, _, _)), Frame, Pools),
    include(subsumes_term(done(_, _, _)), Frame, Done),
    make_problem([ title(Title), days(Days), weeks(Weeks), months(Months), breaks(Breaks),
                   groups(Groups), sizes(Sizes), sites(Sites), practicals(Practicals),
                   pools(Pools), done(Done), aims(Aims)
                 ],
                 Bare),
    with_rules(Rules, Bare, Problem).

frame_fact(title(_)).
frame_fact(days(_)).
frame_fact(weeks(_)).
frame_fact(months(_)).
frame_fact(breaks(_)).
frame_fact(group(_, _)).
frame_fact(size(_, _)).
frame_fact(site(_, _)).
frame_fact(resource(_, _)).
frame_fact(practical(_, _, _, _)).
frame_fact(pool(_, _, _, _)).
frame_fact(done(_, _, _)).

aim_fact(wish(_, _, _, _, _)).
aim_fact(idle_weeks(_, _)).
aim_fact(site_changes(_, _)).
aim_fact(even_load(_)).
aim_fact(fairness(_)).

practical_fact(Frame, Everyone, P, Practical) :-
    member(practical(P, Label, Length, Properties), Frame),
    make_practical([id(P), label(Label), length(Length), groups(Everyone), priority(P)], Plain),
    (   set_practical_fields(Properties, Plain, Practical)
    ->  true
    ;   domain_error(practical_properties, Properties)
    ).
