# Published figures: test accuracy on the archives' default splits.
title: Forty-three UCR sets
seeds: [0, 1, 2]
models: [bank, wide, ensemble, minirocket]
data:
  - name: ACSF1
    published: {MiniRocket: 0.9100, HIVE-COTE 2: 0.9100}
  - name: ArrowHead
    published: {MiniRocket: 0.8629, HIVE-COTE 2: 0.8686}
  - name: Beef
    published: {MiniRocket: 0.8333, HIVE-COTE 2: 0.8333}
  - name: BeetleFly
    published: {MiniRocket: 0.8500, HIVE-COTE 2: 0.9500}
  - name: CBF
    published: {MiniRocket: 0.9989, HIVE-COTE 2: 1.0000}
  - name: Car
    published: {MiniRocket: 0.9167, HIVE-COTE 2: 0.9000}
  - name: Chinatown
    published: {MiniRocket: 0.9825, HIVE-COTE 2: 0.9825}
  - name: Computers
    published: {MiniRocket: 0.7320, HIVE-COTE 2: 0.7600}
  - name: CricketZ
    published: {MiniRocket: 0.8282, HIVE-COTE 2: 0.8590}
  - name: DistalPhalanxOutlineAgeGroup
    published: {MiniRocket: 0.7338, HIVE-COTE 2: 0.7626}
  - name: ECG200
    published: {MiniRocket: 0.9100, HIVE-COTE 2: 0.8600}
  - name: EOGHorizontalSignal
    published: {MiniRocket: 0.6133, HIVE-COTE 2: 0.6519}
  - name: EOGVerticalSignal
    published: {MiniRocket: 0.5221, HIVE-COTE 2: 0.5580}
  - name: Earthquakes
    published: {MiniRocket: 0.7266, HIVE-COTE 2: 0.7482}
  - name: FacesUCR
    published: {MiniRocket: 0.9605, HIVE-COTE 2: 0.9654}
  - name: GunPoint
    published: {MiniRocket: 0.9933, HIVE-COTE 2: 1.0000}
  - name: Haptics
    published: {MiniRocket: 0.5292, HIVE-COTE 2: 0.5552}
  - name: HouseTwenty
    published: {MiniRocket: 0.9580, HIVE-COTE 2: 0.9748}
  - name: InsectEPGRegularTrain
    published: {MiniRocket: 1.0000, HIVE-COTE 2: 1.0000}
  - name: InsectEPGSmallTrain
    published: {MiniRocket: 0.9920, HIVE-COTE 2: 1.0000}
  - name: ItalyPowerDemand
    published: {MiniRocket: 0.9631, HIVE-COTE 2: 0.9699}
  - name: LargeKitchenAppliances
    published: {MiniRocket: 0.8747, HIVE-COTE 2: 0.9200}
  - name: Lightning2
    published: {MiniRocket: 0.7541, HIVE-COTE 2: 0.7869}
  - name: MedicalImages
    published: {MiniRocket: 0.7908, HIVE-COTE 2: 0.8066}
  - name: MiddlePhalanxOutlineCorrect
    published: {MiniRocket: 0.8488, HIVE-COTE 2: 0.8488}
  - name: MoteStrain
    published: {MiniRocket: 0.9265, HIVE-COTE 2: 0.9688}
  - name: OSULeaf
    published: {MiniRocket: 0.9587, HIVE-COTE 2: 0.9669}
  - name: PigCVP
    published: {MiniRocket: 0.9471, HIVE-COTE 2: 0.9519}
  - name: Plane
    published: {MiniRocket: 1.0000, HIVE-COTE 2: 1.0000}
  - name: ProximalPhalanxOutlineAgeGroup
    published: {MiniRocket: 0.8341, HIVE-COTE 2: 0.8537}
  - name: ProximalPhalanxTW
    published: {MiniRocket: 0.8000, HIVE-COTE 2: 0.8293}
  - name: RefrigerationDevices
    published: {MiniRocket: 0.4800, HIVE-COTE 2: 0.5520}
  - name: ShapeletSim
    published: {MiniRocket: 1.0000, HIVE-COTE 2: 1.0000}
  - name: ShapesAll
    published: {MiniRocket: 0.9233, HIVE-COTE 2: 0.9183}
  - name: SmallKitchenAppliances
    published: {MiniRocket: 0.8267, HIVE-COTE 2: 0.8373}
  - name: SonyAIBORobotSurface2
    published: {MiniRocket: 0.9213, HIVE-COTE 2: 0.9234}
  - name: SwedishLeaf
    published: {MiniRocket: 0.9616, HIVE-COTE 2: 0.9648}
  - name: ToeSegmentation1
    published: {MiniRocket: 0.9605, HIVE-COTE 2: 0.9649}
  - name: Trace
    published: {MiniRocket: 1.0000, HIVE-COTE 2: 1.0000}
  - name: TwoPatterns
    published: {MiniRocket: 0.9968, HIVE-COTE 2: 1.0000}
  - name: Wine
    published: {MiniRocket: 0.8519, HIVE-COTE 2: 0.9259}
  - name: WordSynonyms
    published: {MiniRocket: 0.7602, HIVE-COTE 2: 0.7602}
  - name: WormsTwoClass
    published: {MiniRocket: 0.7792, HIVE-COTE 2: 0.8052}
