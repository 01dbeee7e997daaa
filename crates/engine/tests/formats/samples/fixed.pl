UCLA pl 1.0

cpu 0 0 : N
rom 50 0 : E /FIXED
pll 0 0 : N /FIXED
clock 0 90 : N /FIXED
