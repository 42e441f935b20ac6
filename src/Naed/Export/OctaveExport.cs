using System.Text;
using MathNet.Numerics.LinearAlgebra;
using Naed.Analysis;
using Naed.Data;

namespace Naed.Export;

/// <summary>
/// A script that defines a simulation's matrices at its working point, and their system for the control package.
/// </summary>
internal static class OctaveExport
{
    public static string Write(Equations equations)
    {
        if (equations.Simulation is null)
        {
            throw new InputException(
                "Only a simulation has the matrices of a linear system. Choose another format, such as csv.");
        }

        var point = new WorkingPoint(equations);
        var (linear, m) = (point.Linear, point.Linear.States);
        if (!linear.IsFinite)
        {
            throw new InputException(
                "The equations have no finite derivative at the working point. Choose another format, such as csv.");
        }

        static string Rows(Matrix<double> matrix) =>
            $"[{string.Join(";\n     ", matrix.EnumerateRows().Select(row => string.Join(", ", row.Select(value => Csv.Number(value)))))}]";
        static string Column(IEnumerable<double> values) => $"[{string.Join("; ", values.Select(value => Csv.Number(value)))}]";

        // Names are written as their bytes, so that none can end a string.
        static string Name(string name) => name.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or ' ' or '.' or '-')
            ? $"'{name}'"
            : $"char([{string.Join(' ', Encoding.UTF8.GetBytes(name))}])";
        return $$"""
            % A system exported from Naed, linearised {{(point.IsAtRest ? "where it rests" : "at its mean state, which is no rest,")}} near the middle of its training data:
            %   dh/dt = rate0 + A (h - h0) + B (u(t - input_delay) - u0),  y = y0 + C (h - h0) + D (u(t - input_delay) - u0)
            % Everything has the data's units. The system sys leaves the dead times out, which Octave's ss cannot hold.
            A = {{Rows(linear.A)}};
            B = {{Rows(linear.B)}};
            C = {{Rows(linear.C)}};
            D = {{Rows(linear.D)}};
            h0 = {{Column(linear.Point[..m])}};
            u0 = {{Column(linear.Point[m..])}};
            y0 = {{Column(linear.Sums.Skip(m))}};
            rate0 = {{Column(linear.Rates)}};
            input_delay = {{Column(point.Delays)}};
            input_names = { {{string.Join("; ", point.InputNames.Select(Name))}} };
            output_names = { {{string.Join("; ", equations.Labels.Select(Name))}} };
            if exist('OCTAVE_VERSION', 'builtin')
              pkg load control
            end
            sys = ss(A, B, C, D);
            sys.InputName = input_names;
            sys.OutputName = output_names;

            """.ReplaceLineEndings("\n");
    }
}
