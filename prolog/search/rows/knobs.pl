:- module(knobs, [knob/2]).
:- dynamic knob/2.
knob(slack, 1).
knob(margin0, 64).
knob(budget0, 200).
knob(margin, 128).
knob(budget, 400).
knob(part, 5).
knob(rise, 1024).
knob(first, 1024).
knob(start, 1024).
knob(guide, 8192).
knob(smooth, 256).
knob(step, 1024).
knob(trace, 0).
knob(urge,32).
knob(near,1024).
knob(most,512).
knob(patience,20).
knob(whole,30).
