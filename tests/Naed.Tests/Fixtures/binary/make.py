"""Writes the files beside it with NumPy, SciPy, h5py and xlwt. Series s, channel c, sample t holds 100 s + 10 c + t."""
import h5py
import numpy as np
import scipy.io
import scipy.io.wavfile
import xlwt

s, c, t = np.ogrid[:2, :2, :3]
x = 100.0 * s + 10 * c + t
one = x[0].T

np.save("fortran-big-endian.npy", np.asfortranarray(x.astype(">i2")))
np.save("half.npy", one.astype("f2"))
np.save("pickled.npy", np.array([[1], [2, 3]], dtype=object))
np.savez_compressed("parts.npz", X_train=x.transpose(0, 2, 1), y_train=["up", "down"], X_test=x[:1], y_test=["up"])
np.savez("one-hot.npz", data=x, labels=np.eye(2)[::-1], subjects=[7, 9], fs=2.0, channels=["ax", "ay"])
scipy.io.savemat("level-4.mat", {"a": one[:, 0], "b": one[:, 1], "note": "text"}, format="4")
cells = np.empty(2, dtype=object)
cells[:] = [one, x[1].T[[0, 1, 2, 2]]]
scipy.io.savemat("cells.mat", {"run": {"x": cells, "y": np.array(["up", "down"], dtype=object)}}, do_compression=True)
scipy.io.savemat("plain.mat", {"X": x.astype("f4"), "y": ["up", "down"], "z": 1j})
scipy.io.wavfile.write("stereo-float.wav", 2, one.astype("f4"))
book = xlwt.Workbook()
for number in range(2):
    sheet = book.add_sheet("run %d" % number)
    for r, row in enumerate([["ax", "ay"]] + x[number].T.tolist()):
        for column, cell in enumerate(row):
            sheet.write(r, column, cell)
book.add_sheet("Read me").write(0, 0, "Two runs of one machine")
book.save("sheets.xls")
with h5py.File("packed.h5", "w") as file:
    file.create_dataset("run/x", data=x.astype(">f4"), chunks=(1, 2, 2), compression="gzip", shuffle=True, fletcher32=True)
    file["run/labels"] = np.array(["up", "down"], dtype=h5py.string_dtype())
    file["run"].attrs["fs"] = 2.0
with h5py.File("records.h5", "w", libver="latest") as file:
    file["log"] = np.array([(k / 2, *row) for k, row in enumerate(one)], dtype=[("time", "f8"), ("ax", ">i2"), ("ay", "f4")])
with h5py.File("cells-7.3.mat", "w", userblock_size=512) as file:
    def variable(name, data, kind):
        made = file.create_dataset(name, data=data)
        made.attrs["MATLAB_class"] = np.bytes_(kind)
        return made.ref
    numbers = [variable("#refs#/x%d" % k, cell.T, "double") for k, cell in enumerate(cells)]
    words = [variable("#refs#/" + word, np.array([[ord(c)] for c in word], "u2"), "char") for word in ("up", "down")]
    for name, links in (("x", numbers), ("y", words)):
        variable(name, np.array([links], dtype=h5py.ref_dtype), "cell")
with open("cells-7.3.mat", "r+b") as file:
    file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
