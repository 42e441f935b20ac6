using System.CommandLine;

namespace Naed.Cli;

internal static class DoctorCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("doctor", "Show versions, how the native library loads, the vector width and the devices.");
        command.SetAction(_ =>
        {
            foreach (var (name, value) in Installation.Describe())
                terminal.Out.WriteLine($"{name,-16}{value}");
        });
        return command;
    }
}
