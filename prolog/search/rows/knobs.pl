:- module(knobs, [knob/2]).
:- dynamic knob/2.
knob(slack, 1).
knob(margin0, 64).
knob(budget0, 100).
knob(margin, 128).
knob(budget, 400).
knob(part, 5).
knob(whole, 100).
knob(first, 1024).
knob(guide, 8192).
knob(hint, 0).
knob(smooth, 256).
knob(step, 512).
knob(trace, 0).
knob(urge, 32).
knob(patience, 20).
knob(recruits, 6).
knob(rho0, 1).
knob(top, 1000).
knob(rrho0, 0.25).
knob(rtop, 32).
knob(learn, 0.15).
knob(push, 0.1).
knob(chase, 1).
knob(iwhole, 20).
knob(ipart, 5).
knob(ibig, 10).
knob(imargin, 0.1).
knob(ibudget, 300).
knob(moves, 2).
knob(grow, 14).
knob(short, 3).
knob(long, 2).
knob(nodes, 25).
knob(least, 4).
knob(tries, 2).
knob(rpace, 2).
knob(urge0,32).
knob(lazy, 1). knob(rel,0).
knob(waste, 1000).
knob(large,3). knob(small,5). knob(raise,256). knob(crowd,256). knob(dm,64). knob(du,32). knob(db,100). knob(mm,128). knob(mb,400).
