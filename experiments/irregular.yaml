# Published figures: test accuracy on the archives' default splits.
title: Gaps and unequal lengths
seeds: [0, 1, 2]
models: [bank, minirocket]
data:
  - name: DodgerLoopDay
    published: {1-NN DTW: 0.5000, ROCKET: 0.5725}
  - name: PickupGestureWiimoteZ
    published: {1-NN DTW: 0.6600, ROCKET: 0.8300}
