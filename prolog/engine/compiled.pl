:- module(compiled,
          [ keep_compiled/0
          ]).
:- encoding(utf8).

/** <module> Compile each module once, and load it from a cache after that

Loading a .qlf file is some ten times faster than loading its source. Whoever
names a cache vouches that it is stale as soon as any of its sources is. This
file itself is loaded from source at every start, so it uses no library.
*/

:- dynamic cache/2.
:- multifile user:prolog_load_file/2.

%!  keep_compiled is det.
%
%   The program's arguments are pairs of a source folder and a cache folder.
%   From now on, the modules under each go through its cache.

keep_compiled :-
    current_prolog_flag(argv, Words),
    length(Words, Count),
    (   Count mod 2 =:= 1 -> Words = [_Program|Folders] ; Folders = Words ),
    keep_compiled(Folders).

keep_compiled([]).
keep_compiled([Sources, Cache|Folders]) :-
    absolute_file_name(Sources, Folder),
    absolute_file_name(Cache, Target),
    atom_concat(Folder, /, Prefix),
    asserta(cache(Prefix, Target)),
    keep_compiled(Folders).

% Signals wait, so that neither a time limit nor an interruption leaves half a module.
user:prolog_load_file(Module:Spec, Options) :-
    memberchk(must_be_module(true), Options),
    \+ memberchk(through_cache, Options),
    sig_atomic(compiled:load(Module, Spec, [through_cache, optimise(true)|Options])).

load(Module, Spec, Options) :-
    absolute_file_name(Spec, Source, [extensions([pl]), access(read), file_errors(fail)]),
    cache(Prefix, Cache),
    atom_concat(Prefix, Relative, Source),
    !,
    atomic_list_concat(Steps, /, Relative),
    atomic_list_concat(Steps, -, Name),
    atomic_list_concat([Cache, /, Name, '.qlf'], Compiled),
    with_mutex(compiled, load(Source, Compiled, Module, Options)).

load(Source, Compiled, Module, Options) :-
    (   source_file(Source)
    ->  load_files(Module:Source, Options)
    ;   is_whole(Compiled)
    ->  load_files(Module:Compiled, Options)
    ;   ignore(compile(Source, Compiled, Module, Options)),
        load_files(Module:Source, Options)
    ).

% Loading a file that a crash has cut short would abort. So each has a seal
% beside it, whose name holds the right size.
is_whole(Compiled) :-
    exists_file(Compiled),
    seal(Compiled, Compiled, Seal),
    exists_file(Seal).

seal(Compiled, Contents, Seal) :-
    size_file(Contents, Size),
    atomic_list_concat([Compiled, Size], '.', Seal).

% Fails where nothing can be written.
compile(Source, Compiled, Module, Options) :-
    current_prolog_flag(pid, Process),
    atomic_list_concat([Compiled, Process, draft], '.', Draft),
    access_file(Draft, write),
    faults(Before),
    % The option by which qcompile/2 names its output. check/0 does not know it.
    Output =.. ['$qlf', Draft],
    catch(load_files(Module:Source, [Output|Options]), error(_, _), fail),
    (   faults(Before) -> Last = publish(Draft, Compiled) ; Last = delete_file(Draft) ),
    catch(Last, error(_, _), fail).

% Other processes see the file whole or not at all, and never one that had faults.
publish(Draft, Compiled) :-
    seal(Compiled, Draft, Seal),
    open(Seal, write, Stream),
    close(Stream),
    rename_file(Draft, Compiled).

faults(Errors-Warnings) :-
    statistics(errors, Errors),
    statistics(warnings, Warnings).
