% Written by `blockplan convert`; prolog/blocks/problem.pl says what the facts mean.
% Planning days are numbered from 0; groups, practicals, sites and resources from 1.

:- encoding(utf8).

title('Blockpraktika, 5. klinisches Semester').

days(['2027-01-04', '2027-01-05', '2027-01-06', '2027-01-07', '2027-01-08', '2027-01-11',
    '2027-01-12', '2027-01-13', '2027-01-14', '2027-01-15', '2027-01-18', '2027-01-19',
    '2027-01-20', '2027-01-21', '2027-01-22', '2027-01-25', '2027-01-26', '2027-01-27',
    '2027-01-28', '2027-01-29', '2027-02-01', '2027-02-02', '2027-02-03', '2027-02-04',
    '2027-02-05', '2027-02-08', '2027-02-09', '2027-02-10', '2027-02-11', '2027-02-12',
    '2027-02-15', '2027-02-16', '2027-02-17', '2027-02-18', '2027-02-19', '2027-02-22',
    '2027-02-23', '2027-02-24', '2027-02-25', '2027-02-26', '2027-04-12', '2027-04-13',
    '2027-04-14', '2027-04-15', '2027-04-16', '2027-04-19', '2027-04-20', '2027-04-21',
    '2027-04-22', '2027-04-23', '2027-04-26', '2027-04-27', '2027-04-28', '2027-04-29',
    '2027-04-30', '2027-05-03', '2027-05-04', '2027-05-05', '2027-05-10', '2027-05-11',
    '2027-05-12', '2027-05-13', '2027-05-14', '2027-05-18', '2027-05-19', '2027-05-20',
    '2027-05-21', '2027-05-24', '2027-05-25', '2027-05-26', '2027-05-27', '2027-05-28',
    '2027-05-31', '2027-06-01', '2027-06-02', '2027-06-03', '2027-06-04']).

weeks([0, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 58, 63, 67, 72]).

breaks([40]).

group(1, '1').
group(2, '2').
group(3, '3').
group(4, '4').
group(5, '5').
group(6, '6').
group(7, '7').
group(8, '8').
group(9, '9').
group(10, '10').
group(11, '11').
group(12, '12').
group(13, '13').
group(14, '14').

resource(1, 'Skills Lab').

practical(1, 'Innere Medizin', weeks(3), []).
practical(2, 'Chirurgie', weeks(2), []).
practical(3, 'Anästhesie', weeks(1), []).
practical(4, 'Pädiatrie', weeks(2), []).
practical(5, 'Gynäkologie', weeks(2), []).
practical(6, 'Neurologie', weeks(1), []).
practical(7, 'Psychiatrie', weeks(1), []).
practical(8, 'Allgemeinmedizin', weeks(1), []).
practical(9, 'Notfallmedizin', days(3), [uses([1])]).
practical(10, 'Sonografie', days(2), [uses([1])]).

capacity(practical(1), [run(0, 77, 4)]).
capacity(practical(2), [run(0, 77, 3)]).
capacity(practical(3), [run(0, 77, 3)]).
capacity(practical(4), [run(0, 5, 3), run(5, 15, 1), run(15, 77, 3)]).
capacity(practical(5), [run(0, 77, 3)]).
capacity(practical(6), [run(0, 77, 2)]).
capacity(practical(7), [run(0, 77, 1)]).
capacity(practical(8), [run(0, 77, 2)]).
capacity(practical(10), [run(0, 77, 1)]).
capacity(resource(1), [run(0, 77, 2)]).

aligned(1).
aligned(2).

followed_by(2, 3).

start_days(5, 0, 6).
start_days(7, 14, 14).

after(6, [1]).

no_start(8, [0]).

starts(9, [0, 2, 5, 7, 10, 12, 15, 17, 20, 22, 25, 27, 30, 32, 35, 37, 40, 42, 45, 47, 50, 52,
    55, 57, 58, 60, 64, 67, 69, 72, 74]).

away(7, [35, 36, 37, 38, 39]).

fixed(1, 2, 10, any).
