using System.Text.RegularExpressions;
using Mono.Cecil;

namespace Naed.Tests;

/// <summary>Holds the compiled library to docs/architecture.md, down to the bodies of its lambdas.</summary>
public class ArchitectureTests
{
    private const string Front = "Front", Torch = "torch";

    private static readonly string[] Layers =
    [
        "Basics",
        "Data",
        "Dynamics",
        Torch,
        "Modules",
        "Training",
        "Analysis",
        "Storage",
        "Export",
        Front,
    ];

    private static readonly ModuleDefinition Library = ModuleDefinition.ReadModule(typeof(Classifier).Assembly.Location);

    /// <summary>The folder in which each type is declared.</summary>
    private static readonly Dictionary<string, string> Folders = FindFolders();

    [Fact]
    public void No_layer_refers_to_one_above_it_and_the_lowest_three_know_no_torch() => Assert.Empty(Upward(Layers));

    [Fact]
    public void Each_layer_is_seen_to_use_a_lower_one() =>
        Assert.All(Layers.Skip(1).Where(layer => layer != Torch), layer =>
            Assert.Contains(Upward([layer, .. Layers.Where(other => other != layer)]), use =>
                use.StartsWith(layer, StringComparison.Ordinal)));

    [Fact]
    public void Internal_types_have_their_layers_namespace_and_public_ones_stay_in_Naed() => Assert.All(
        Library.Types.Where(type => type.Namespace.StartsWith("Naed", StringComparison.Ordinal)),
        type => Assert.Equal((type.Name, type.IsPublic ? "Naed" : $"Naed.{LayerOf(type)}"), (type.Name, type.Namespace)));

    private static List<string> Upward(string[] order) =>
    [
        .. (from type in Library.GetTypes()
            let own = LayerOf(type)
            where own is not null
            from used in References(type).SelectMany(Parts)
            where LayerOf(used) is { } other && Array.IndexOf(order, other) > Array.IndexOf(order, own)
            select $"{own}: {type.FullName} uses {used.FullName}").Distinct(),
    ];

    private static string LayerOf(TypeReference type) =>
        type.DeclaringType is { } outer ? LayerOf(outer)
        : type.Namespace.StartsWith("TorchSharp", StringComparison.Ordinal) ? Torch
        : type.Namespace.StartsWith("Naed", StringComparison.Ordinal) ? Folders[type.Name.Split('`')[0]]
        : null;

    private static IEnumerable<TypeReference> References(TypeDefinition type) =>
        [
            type.BaseType,
            .. type.Interfaces.Select(own => own.InterfaceType),
            .. type.Fields.Select(field => field.FieldType),
            .. type.Methods.SelectMany(Signature),
            .. type
                .Methods.Where(method => method.HasBody)
                .SelectMany(method => method.Body.Instructions)
                .SelectMany(instruction =>
                    instruction.Operand switch
                    {
                        MethodReference method => Signature(method),
                        FieldReference field => [field.DeclaringType, field.FieldType],
                        TypeReference operand => [operand],
                        _ => [],
                    }),
        ];

    private static IEnumerable<TypeReference> Signature(MethodReference method) =>
        [
            method.DeclaringType,
            method.ReturnType,
            .. method.Parameters.Select(p => p.ParameterType),
            .. (method as GenericInstanceMethod)?.GenericArguments ?? [],
        ];

    private static IEnumerable<TypeReference> Parts(TypeReference type) => type switch
    {
        null or GenericParameter => [],
        GenericInstanceType generic => [generic.ElementType, .. generic.GenericArguments.SelectMany(Parts)],
        TypeSpecification wrapped => Parts(wrapped.ElementType),
        _ => [type],
    };

    private static Dictionary<string, string> FindFolders()
    {
        string root = Path.Combine(Archive.Repository, "src", "Naed");
        var declarations =
            from file in Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
            from match in Regex.Matches(
                File.ReadAllText(file),
                @"(?m)^(public|internal) [\w ]*?(class|struct|record|interface|enum|delegate \w+) (?!struct)(?<name>\w+)")
            select (
                match.Groups["name"].Value,
                Path.GetRelativePath(root, file).Split(Path.DirectorySeparatorChar) is [var folder, _, ..] ? folder : Front);
        return declarations.Distinct().ToDictionary();
    }
}
