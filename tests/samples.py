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

# In 2025, each of 30 receivers is removed once, and two of them 12 times more. One removal is only for access.
REMOVALS = "JCN,LRU,S/N,Date,Type maintenance,Action taken,How mal\n"
REMOVALS += "".join(f"A{n},Receiver,{100 + n},2025-{n % 12 + 1:02}-01,B,R,242\n" for n in range(30))
REMOVALS += "".join(f"B{n},Receiver,{100 + n % 2},2025-{n // 2 + 1:02}-28,B,P,799\n" for n in range(24))
REMOVALS += "C1,Receiver,105,2025-06-10,B,R,800\n"
