using System.IO.Hashing;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using Naed.Data;
using Naed.Training;

namespace Naed.Experiments;

/// <summary>
/// A digest of the defaults that a trial's settings leave open, so that a changed default outdates its records.
/// </summary>
internal static class EffectiveRecipe
{
    // What is off or zero is left out, so a new ingredient outdates only the models that use it.
    private static readonly JsonSerializerOptions Json = new()
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
    };

    public static string Of(TrainingOptions options, TaskKind task)
    {
        if (options.Anomaly)
            return $"{DetectorPlan.Spec} {DetectorPlan.Revision}";
        try
        {
            var plan = ModelPlan.For(options, task);
            object?[] parts = [.. plan.Defaults, .. Constants(plan.GetType())];
            return Convert.ToHexStringLower(XxHash64.Hash(JsonSerializer.SerializeToUtf8Bytes(parts, Json)));
        }
        catch (InputException)
        {
            // The trial fails with the same error, which goes into its record.
            return "none";
        }
    }

    private static IEnumerable<object?> Constants(Type? plan) => plan is null ? [] : plan
        .GetFields(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly)
        .OrderBy(field => field.Name, StringComparer.Ordinal)
        .Select(field => field.GetValue(null))
        .Concat(Constants(plan.BaseType));
}
