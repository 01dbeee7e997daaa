UCLA pl 1.0

cpu 0 0
cache 0 40 DIMS = (49, 24.5) : FN
dsp 100 0 : N
clock 0 90
reset 120.5 0
