"""A small simulated growth test, with its answers worked by hand.

The articles run at steady rates within each month. In January B runs half as fast as A, so A's 20 h is
30 h in all; in February they run alike, so B's 80 h (30 h into the month) is 150 + 60 = 210 h.
"""

import math

HOURS = """test,item,serial,date,hours
RGT-1,Receiver,007,2026-01-31,100
RGT-1,Receiver,007,2026-02-28,200
RGT-1,Receiver,008,2026-01-31,50
RGT-1,Receiver,008,2026-02-28,200
"""
FAILURES = """report,test,item,serial,date,unit_hours,description
A-1,RGT-1,Receiver,007,2026-01-02,4,Fuse opens
A-2,RGT-1,Receiver,007,2026-01-07,20,Cracked joint
A-3,RGT-1,Receiver,008,2026-01-19,30,Cracked joint
A-4,RGT-1,Receiver,008,2026-02-05,80,Fan stalls
A-5,RGT-1,Receiver,007,2026-02-15,210,Regulator drifts
"""
TIMES = [6, 30, 90, 210, 370]
END = 550
BETA = 5 / sum(math.log(END / time) for time in TIMES)
CURRENT_MTBF = END / (5 * BETA)
