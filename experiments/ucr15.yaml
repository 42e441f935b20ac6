# Published figures: test accuracy on the archives' default splits. DTW is with a learned window.
title: Fifteen UCR sets
seeds: [0, 1, 2]
models:
  - bank
  - {name: pruned bank, model: bank, max_parameters: 300}
  - minirocket
data:
  - name: ArrowHead
    published: {1-NN DTW: 0.8000, MiniRocket: 0.8629, HIVE-COTE 2: 0.8686}
  - name: CBF
    published: {1-NN DTW: 0.9956, MiniRocket: 0.9989, HIVE-COTE 2: 1.0000}
  - name: Chinatown
    published: {1-NN DTW: 0.9534, MiniRocket: 0.9825, HIVE-COTE 2: 0.9825}
  - name: Computers
    published: {1-NN DTW: 0.6200, MiniRocket: 0.6840, HIVE-COTE 2: 0.7600}
  - name: ECG200
    published: {1-NN DTW: 0.8800, MiniRocket: 0.9100, HIVE-COTE 2: 0.8600}
  - name: GunPoint
    published: {1-NN DTW: 0.9133, MiniRocket: 0.9933, HIVE-COTE 2: 1.0000}
  - name: ItalyPowerDemand
    published: {1-NN DTW: 0.9553, MiniRocket: 0.9689, HIVE-COTE 2: 0.9699}
  - name: LargeKitchenAppliances
    published: {1-NN DTW: 0.7947, MiniRocket: 0.8640, HIVE-COTE 2: 0.9200}
  - name: MoteStrain
    published: {1-NN DTW: 0.8658, MiniRocket: 0.9305, HIVE-COTE 2: 0.9688}
  - name: OSULeaf
    published: {1-NN DTW: 0.6116, MiniRocket: 0.9587, HIVE-COTE 2: 0.9669}
  - name: Plane
    published: {1-NN DTW: 1.0000, MiniRocket: 1.0000, HIVE-COTE 2: 1.0000}
  - name: SmallKitchenAppliances
    published: {1-NN DTW: 0.6720, MiniRocket: 0.8267, HIVE-COTE 2: 0.8373}
  - name: SwedishLeaf
    published: {1-NN DTW: 0.8464, MiniRocket: 0.9632, HIVE-COTE 2: 0.9648}
  - name: Trace
    published: {1-NN DTW: 0.9900, MiniRocket: 1.0000, HIVE-COTE 2: 1.0000}
  - name: TwoPatterns
    published: {1-NN DTW: 0.9985, MiniRocket: 0.9960, HIVE-COTE 2: 1.0000}
