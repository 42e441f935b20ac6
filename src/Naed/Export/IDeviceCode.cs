namespace Naed.Export;

/// <summary>The files of C for a device.</summary>
internal interface IDeviceCode
{
    string Source();

    string Header();

    /// <summary>An example for Arduino.</summary>
    string Sketch();
}
