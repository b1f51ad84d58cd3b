using Mono.Cecil;

namespace MatchingService.Api.Tests.Layout;

/// <summary>One type naming another, in a signature, an attribute or a method's body.</summary>
/// <param name="Member">The method or field that is used; null where only the type is named.</param>
internal sealed record Use(string Folder, string Type, string UsedFolder, string UsedType, string Member = null)
{
    public override string ToString() => $"{Folder}.{Type} uses {UsedFolder}.{UsedType}";
}

/// <summary>Reads every use from compiled code, so that lambdas, async methods and aliases hide none.</summary>
internal static class CompiledUses
{
    public static List<Use> Read(string assemblyFile)
    {
        using var module = ModuleDefinition.ReadModule(Path.Combine(AppContext.BaseDirectory, assemblyFile));
        return [.. module.GetTypes().SelectMany(UsesOf).Distinct()];
    }

    private static IEnumerable<Use> UsesOf(TypeDefinition type)
    {
        var user = Outermost(type);
        return from reference in ReferencesOf(type)
            from used in Parts(reference as TypeReference ?? reference.DeclaringType).Select(Outermost)
            select new Use(
                user.Namespace,
                user.Name,
                used.Namespace,
                used.Name,
                reference is TypeReference ? null : reference.Name
            );
    }

    private static IEnumerable<MemberReference> ReferencesOf(TypeDefinition type)
    {
        ICustomAttributeProvider[] attributed = [type, .. type.Fields, .. type.Properties, .. type.Methods];
        var attributes = attributed.SelectMany(member => member.CustomAttributes).ToList();
        return
        [
            .. new[] { type.BaseType }.OfType<TypeReference>(),
            .. type.Interfaces.Select(face => face.InterfaceType),
            .. type.Fields.Select(field => field.FieldType),
            .. attributes.Select(attribute => attribute.AttributeType),
            .. type.Methods.SelectMany(SignatureOf),
            .. type.Methods.Where(method => method.HasBody).SelectMany(BodyOf),
        ];
    }

    private static IEnumerable<MemberReference> BodyOf(MethodDefinition method)
    {
        var operands = method.Body.Instructions.Select(step => step.Operand).OfType<MemberReference>().ToList();
        return
        [
            .. method.Body.Variables.Select(variable => variable.VariableType),
            .. operands,
            .. operands.OfType<GenericInstanceMethod>().SelectMany(called => called.GenericArguments),
        ];
    }

    private static IEnumerable<TypeReference> SignatureOf(MethodDefinition method) =>
        method.Parameters.Select(parameter => parameter.ParameterType).Append(method.ReturnType);

    private static IEnumerable<TypeReference> Parts(TypeReference type) =>
        type switch
        {
            GenericInstanceType generic => generic.GenericArguments.SelectMany(Parts).Append(generic.ElementType),
            TypeSpecification wrapped => Parts(wrapped.ElementType),
            null or GenericParameter => [],
            _ => [type],
        };

    private static TypeReference Outermost(TypeReference type) =>
        type.DeclaringType is { } outer ? Outermost(outer) : type;
}
