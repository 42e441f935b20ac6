# Published figures: test accuracy on the archives' default splits.
title: Five multivariate UEA sets
seeds: [0, 1, 2]
models: [bank, wide, minirocket]
data:
  - name: BasicMotions
    published: {1-NN DTW: 0.9750, ROCKET: 1.0000, HIVE-COTE 2: 1.0000}
  - name: Epilepsy
    published: {1-NN DTW: 0.9638, ROCKET: 0.9928, HIVE-COTE 2: 1.0000}
  - name: JapaneseVowels
  - name: LSST
  - name: RacketSports
    published: {1-NN DTW: 0.8026, ROCKET: 0.8947, HIVE-COTE 2: 0.9079}
