UCLA pl 1.0

clkc 980 3710 DIMS = (1036, 462) : N
clkd 1092 3332 DIMS = (700, 378) : E
cmp1 0 3556 DIMS = (980, 210) : N
cmp2 0 3766 DIMS = (980, 210) : N
cmp3 0 3976 DIMS = (980, 210) : N
cntd 0 252 DIMS = (546, 3304) : E
cntu 546 252 DIMS = (546, 3304) : E
npd 0 0 DIMS = (2016, 252) : N
nps 1092 252 DIMS = (462, 3080) : E
ppd 0 4186 DIMS = (2016, 252) : N
pps 1554 252 DIMS = (462, 3080) : E
