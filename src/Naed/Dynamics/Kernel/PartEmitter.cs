using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.InteropServices;

namespace Naed.Dynamics;

/// <summary>Turns a run of instructions into one method, with each instruction repeated for the interleaved vectors.</summary>
[RequiresDynamicCode(Reason)]
internal sealed class PartEmitter(
    IReadOnlyList<Instruction> code,
    int[] lastUse,
    VectorKind vectors,
    SlotPool spills,
    int firstSpill)
{
    public const string Reason = "The kernel is compiled at run time.";

    private readonly Dictionary<Operation, MethodInfo> intrinsics = [];
    private readonly List<LocalBuilder> locals = [];
    private readonly SlotPool registers = new();
    private readonly float[] constants = Pinned([.. code.Where(i => i.Operation == Operation.Constant).Select(i => i.Number)]);

    // The first parameter keeps the constants alive. It also makes a closed delegate, which passes its arguments straight on.
    private readonly DynamicMethod method = new(
        "NaedStep", null, [typeof(object), .. Enum.GetValues<Region>().Select(_ => typeof(float*))], typeof(PartEmitter).Module)
    {
        InitLocals = false,
    };

    private ILGenerator IL => method.GetILGenerator();

    public StepPart Emit(int[] part)
    {
        foreach (int index in part)
        {
            var instruction = code[index];
            if (instruction.Operation != Operation.Store)
                registers.Take(index);
            if (lastUse[index] > part[^1])
                spills.Take(index);
            for (int copy = 0; copy < VectorKind.Interleave; copy++)
                EmitCopy(index, copy);
            foreach (int operand in instruction.Operands.Where(operand => lastUse[operand] == index))
            {
                registers.Release(operand);
                spills.Release(operand);
            }
        }

        IL.Emit(OpCodes.Ret);
        return method.CreateDelegate<StepPart>(constants);
    }

    private static float[] Pinned(float[] numbers)
    {
        float[] pinned = GC.AllocateArray<float>(numbers.Length, pinned: true);
        numbers.CopyTo(pinned, 0);
        return pinned;
    }

    private void EmitCopy(int index, int copy)
    {
        var instruction = code[index];
        switch (instruction.Operation)
        {
            case Operation.Store:
                Store(instruction.Region, instruction.Slot, instruction.A, copy);
                return;
            case Operation.Load:
                Load(instruction.Region, instruction.Slot, copy);
                break;
            default:
                foreach (int operand in instruction.Operands)
                    Push(operand, copy);
                Call(instruction.Operation);
                break;
        }

        IL.Emit(OpCodes.Stloc, Local(index, copy));
        if (spills.Holds(index))
            Store(Region.Work, firstSpill + spills[index], index, copy);
    }

    private void Push(int value, int copy)
    {
        var instruction = code[value];
        if (instruction.IsScalar)
        {
            if (instruction.Operation == Operation.Constant)
                AddressOfConstant(instruction.Number);
            else
                Address(instruction.Region, instruction.Slot * sizeof(float));

            // Volatile, or the JIT would keep each of them as a whole vector on its unaligned stack.
            IL.Emit(OpCodes.Volatile);
            IL.Emit(OpCodes.Ldind_R4);
            Call(Operation.Broadcast);
        }
        else if (registers.Holds(value))
        {
            IL.Emit(OpCodes.Ldloc, Local(value, copy));
        }
        else
        {
            Load(Region.Work, firstSpill + spills[value], copy);
        }
    }

    private void Load(Region region, int slot, int copy)
    {
        Address(region, Offset(slot, copy));
        IL.Emit(OpCodes.Ldobj, vectors.Type);
    }

    private void Store(Region region, int slot, int value, int copy)
    {
        Address(region, Offset(slot, copy));
        Push(value, copy);
        IL.Emit(OpCodes.Stobj, vectors.Type);
    }

    private int Offset(int slot, int copy) => ((slot * VectorKind.Interleave) + copy) * (vectors.Bits / 8);

    private void Address(Region region, int bytes)
    {
        IL.Emit(OpCodes.Ldarg_S, (byte)(1 + (int)region));
        IL.Emit(OpCodes.Ldc_I4, bytes);
        IL.Emit(OpCodes.Add);
    }

    private void AddressOfConstant(float number)
    {
        IL.Emit(OpCodes.Ldc_I8, (long)Marshal.UnsafeAddrOfPinnedArrayElement(constants, Array.IndexOf(constants, number)));
        IL.Emit(OpCodes.Conv_I);
    }

    private void Call(Operation operation)
    {
        if (!intrinsics.TryGetValue(operation, out var intrinsic))
            intrinsics[operation] = intrinsic = vectors.Method(operation);
        IL.Emit(OpCodes.Call, intrinsic);
    }

    private LocalBuilder Local(int value, int copy)
    {
        int index = (registers[value] * VectorKind.Interleave) + copy;
        while (locals.Count <= index)
            locals.Add(IL.DeclareLocal(vectors.Type));
        return locals[index];
    }
}
