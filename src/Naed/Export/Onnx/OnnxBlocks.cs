using Naed.Dynamics;
using static Naed.Export.OnnxValue;
using ElementType = Onnx.TensorProto.Types.DataType;

namespace Naed.Export;

/// <summary>The back end of a <see cref="StepProgram"/> for ONNX. Each of its values is a tensor [batch, blocks].</summary>
/// <param name="bank">With trained blocks of built-in terms.</param>
/// <param name="signal">What drives them.</param>
/// <param name="dt">The solver's step.</param>
internal sealed class OnnxBlocks(Bank bank, OnnxSignal signal, float dt)
{
    private readonly int m = bank.Form.States, blocks = bank.Blocks.Count;

    /// <summary>[batch, scores], in double precision: what the trained blocks add.</summary>
    public OnnxValue Scores()
    {
        // Integrals are summed in double precision, so that long series do not drift.
        var (outputs, shape) = (bank.Form.Outputs, Concat(0, signal.Batch, List(blocks)));
        OnnxPort state = new(Of(0).Apply("Expand", shape), ElementType.Float);
        OnnxPort integral = new(Real(0).Apply("Expand", shape), ElementType.Double);
        var last = signal.Scan([.. Enumerable.Range(0, outputs.Count).Select(j => j < m ? state : integral)], Advance);
        var duration = signal.Steps.As(ElementType.Double) * Real(dt);
        var features = last.Select((value, j) => outputs.IsFinalState(j) ? value.As(ElementType.Double) : value / duration);
        var weights =
            from j in Enumerable.Range(0, outputs.Count)
            from block in bank.Blocks
            from row in block.A.Chunk(outputs.Count)
            select row[j];
        return Concat(1, [.. features]).Times(Floats(weights, bank.BlockFeatureCount, bank.ScoreCount).As(ElementType.Double));
    }

    private OnnxValue[] Advance(OnnxValue[] outputs, OnnxValue number, OnnxValue x0, OnnxValue x1)
    {
        // Padding has dt = 0, which changes nothing.
        var step = signal.Holds(number).Choose(Of(dt), Of(0));
        OnnxValue Forcing(int state) => Floats(
            Enumerable.Range(0, bank.Inputs).SelectMany(c => bank.Blocks.Select(block => block.B[(state * bank.Inputs) + c])),
            bank.Inputs, blocks);
        OnnxValue Apply(Instruction own, OnnxValue[] x, int users) => (own.Operation, own.Region) switch
        {
            (Operation.Constant, _) => Of(own.Number),
            (Operation.Broadcast, _) => Floats(bank.Blocks.Select(block => block.Beta[own.Slot]), blocks),
            (Operation.Load, Region.Signal) => step,
            (Operation.Load, Region.Nodes) => (own.Slot < m ? x0 : x1).Times(Forcing(own.Slot % m)),
            (Operation.Load, Region.States) => outputs[own.Slot],
            (Operation.Load, _) => Of(0),
            (Operation.Add, _) => x[0] + x[1],
            (Operation.Subtract, _) => x[0] - x[1],
            (Operation.Multiply, _) => x[0] * x[1],
            (Operation.Divide, _) => x[0] / x[1],
            (Operation.MultiplyAdd, _) => MultiplyAdd(x[0], x[1], x[2]),
            (Operation.Negate, _) => x[0].Apply("Neg"),
            (Operation.Abs or Operation.Round, _) => x[0].Apply($"{own.Operation}"),
            _ => throw new ArgumentOutOfRangeException(nameof(own)),
        };
        var stores = new StepWriter(bank.Form.Shape(bank.Inputs)).Alone().Translate<OnnxValue>(Apply);
        return [.. stores.Select((own, j) => j < m ? own.Value : outputs[j] + own.Value.As(ElementType.Double))];
    }
}
