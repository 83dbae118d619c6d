:- module(knobs, [knob/2]).
:- dynamic knob/2.
knob(slack, 1).
knob(margin0, 64).
knob(budget0, 200).
knob(margin, 128).
knob(budget, 400).
knob(part, 12).
knob(rise, 1024).
knob(first, 1024).
knob(start, 1024).
knob(guide, 8192).
knob(smooth, 256).
knob(step, 1024).
knob(trace, 0).
