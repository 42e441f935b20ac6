# Published figures: test accuracy on the archives' default splits. DTW is with a learned window.
title: Gaps and unequal lengths
seeds: [0, 1, 2]
models: [bank, wide, minirocket]
data:
  - name: AllGestureWiimoteX
  - name: AllGestureWiimoteY
  - name: DodgerLoopDay
    published: {1-NN DTW: 0.5875, ROCKET: 0.5725}
  - name: GestureMidAirD1
  - name: GestureMidAirD3
  - name: GesturePebbleZ1
  - name: PickupGestureWiimoteZ
    published: {1-NN DTW: 0.6600, ROCKET: 0.8300}
