% Written by `blockplan convert`; prolog/problem.pl says what the facts mean.
% Planning days are numbered from 0; groups, practicals, sites and resources from 1.

:- encoding(utf8).

title('Frühjahr 2027').

days(['2027-03-08', '2027-03-09', '2027-03-10', '2027-03-11', '2027-03-12', '2027-03-13',
    '2027-03-15', '2027-03-16', '2027-03-17', '2027-03-18', '2027-03-19', '2027-03-20',
    '2027-03-22', '2027-03-23', '2027-03-24', '2027-03-25', '2027-03-27', '2027-03-30',
    '2027-03-31', '2027-04-01', '2027-04-02', '2027-04-19', '2027-04-20', '2027-04-21',
    '2027-04-22', '2027-04-26', '2027-04-27', '2027-04-28', '2027-04-29', '2027-04-30',
    '2027-05-03', '2027-05-04', '2027-05-05', '2027-05-08', '2027-05-10', '2027-05-11',
    '2027-05-12', '2027-05-13', '2027-05-14']).

weeks([0, 6, 12, 17, 21, 25, 30, 34]).

breaks([21]).

group(1, '01').
group(2, 'B').
group(3, 'NO').

site(1, 'Nord').
site(2, 'Süd').
site(3, 'Ost').

resource(1, 'Skills Lab').

practical(1, 'Chirurgie', weeks(2), [groups([1, 3]), uses([1]), spans_breaks(true),
    priority(-1)]).
practical(2, 'Gynäkologie', days(3), [sites([2, 3])]).
practical(3, 'Hals, Nase, Ohr', weeks(1), [sites([1, 2]), uses([1])]).

pool(1, 'Wahlfach', [2, 3], [1, 1, 2]).

capacity(practical(1), [run(0, 34, 2), run(34, 39, 0)]).
capacity(ward(3, 1), [run(0, 39, 1)]).
capacity(resource(1), [run(0, 39, 2)]).

after(1, [3]).

followed_by(1, 2).

starts(1, [0, 6, 12, 17, 21, 25, 30, 34]).

no_start(1, [0, 4, 10, 20, 29, 38]).

aligned(1).

start_days(1, 1, 2).

requires(2, [1]).

min_load(practical(3), [run(0, 6, 1)]).
min_load(ward(3, 1), [run(0, 6, 1)]).
min_load(resource(1), [run(0, 6, 1)]).

max_per_group(2, 2).

away(3, [21, 22, 23]).

barred(3, [ward(any, 3), ward(3, 1)]).

fixed(1, 1, 12, any).
fixed(3, 2, any, 2).

wish(1, 2, any, any, 5).
wish(1, 3, 1, any, 4).
wish(2, 3, 2, any, 5).
wish(2, 3, 1, any, 4).
wish(any, any, 1, [34, 35, 36, 37, 38], -2).
wish(3, 1, any, any, 4).

idle_weeks(1, 2).
idle_weeks(2, 2).

site_changes(1, 1).
site_changes(2, 1).
site_changes(3, 3).

even_load(1).

fairness(3).
