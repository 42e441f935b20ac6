# A label for each sample. Put the files in a folder `recordings` beside this one.
title: A label for each sample
seeds: [0, 1, 2]
models: [bank]
data:
  - name: Occupancy 1
    train: recordings/Occupancy/datatraining.txt
    test: recordings/Occupancy/datatest.txt
    label_column: Occupancy
    each_sample: true
    models: [{model: "lstm:1,16", seeds: [0], time_limit: 60}]
  - name: Occupancy 2
    train: recordings/Occupancy/datatraining.txt
    test: recordings/Occupancy/datatest2.txt
    label_column: Occupancy
    each_sample: true
  - name: Daphnet
    train: recordings/Daphnet/S02R01.txt
    test: recordings/Daphnet/S02R02.txt
    label_column: N
    each_sample: true
    models: [{model: "lstm:1,16", seeds: [0], time_limit: 60}]
