# Free runs on two benchmarks of system identification. Put their files in a folder `recordings` beside this one.
title: Simulation
seeds: [0, 1, 2]
defaults: {warm_up: 50}
models:
  - "poly:2,1"
  - "poly:2,3"
  - {name: "poly:2,3 sparse", model: "poly:2,3", sparsity: auto}
data:
  - name: Silverbox multisine
    train: recordings/Silverbox/train.csv
    test: recordings/Silverbox/test-multisine.csv
    target_column: y
    models: [{model: "lstm:1,16", seeds: [0], time_limit: 60}]
  - name: Silverbox arrow
    train: recordings/Silverbox/train.csv
    test: recordings/Silverbox/test-arrow.csv
    target_column: y
  - name: Tanks
    train: recordings/Tanks/train.csv
    test: recordings/Tanks/test.csv
    target_column: y
    models: [auto, {model: "lstm:1,16", seeds: [0], time_limit: 60}]
