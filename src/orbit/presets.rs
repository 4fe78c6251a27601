//! The gravity fields of the Sun, the Moon and the planets.

/// The constants of one named body.
pub(super) struct Preset {
    pub name: &'static str,
    pub mu_km3_s2: f64,
    /// The radius that belongs to the zonal coefficients.
    pub radius_km: f64,
    /// J2, J3, … as far as the model goes, unnormalised.
    pub zonals: &'static [f64],
    /// Where the constants come from, in the words of a report.
    pub source: &'static str,
}

/// Every preset, from the Sun outward.
#[rustfmt::skip]
pub(super) static PRESETS: [Preset; 9] = [
    Preset { name: "sun", mu_km3_s2: 132_712_440_041.279_42, radius_km: 696_000.0, zonals: &[
        2.196_139_151_652_982_5e-7,
    ], source: "JPL’s DE440, read in another project’s transcription" },
    Preset { name: "venus", mu_km3_s2: 324_858.592_079, radius_km: 6_051.0, zonals: &[
        4.404_435_325e-6, -2.108_199_828_536_66e-6, -2.147_426_250_135e-6, 4.669_437_899_033_64e-7,
        -1.165_053_290_396_88e-7, 2.825_643_576_726_58e-7, 1.755_752_506_091_46e-6, 1.024_789_327_468_91e-6,
        1.116_549_545_128_97e-6, -2.401_750_534_454_28e-7, 2.215_870_814_125e-7,
    ], source: "the model MGNP180U" },
    Preset { name: "earth", mu_km3_s2: 398_600.441_5, radius_km: 6_378.136_3, zonals: &[
        1.082_626_174e-3, -2.532_410_518_567_72e-6, -1.619_897_599_916_97e-6, -2.277_535_907_308_36e-7,
        5.406_665_762_838_13e-7, -3.505_517_957_137_42e-7, -2.039_931_259_298_84e-7, -1.221_279_589_194_96e-7,
        -2.443_907_697_726_93e-7, 2.434_765_909_981_47e-7, -1.821_809_613_072_86e-7,
    ], source: "the model EGM2008, tide-free" },
    Preset { name: "moon", mu_km3_s2: 4_902.799_967_088_64, radius_km: 1_738.0, zonals: &[
        2.032_286_524e-4, 8.459_400_788_520_97e-6, -9.704_368_681_998_45e-6, 7.421_901_599_399_94e-7,
        -1.376_752_479_726_15e-5, -2.166_312_167_726_67e-5, -9.676_215_607_325_54e-6, 1.539_090_483_256_8e-5,
        4.900_144_897_335_01e-6, 4.245_314_369_852_2e-6, 1.006_129_975_810_35e-5,
    ], source: "the model GRGM900C" },
    Preset { name: "mars", mu_km3_s2: 42_828.373_620_699_09, radius_km: 3_396.0, zonals: &[
        1.956_608_644e-3, 3.147_495_502_044_84e-5, -1.538_684_158_075_5e-5, 5.726_838_132_552_38e-6,
        -4.855_911_997_138_42e-6, -4.104_248_699_958_38e-6, -5.956_559_226_330_61e-7, 1.253_363_975_517_14e-6,
        -3.330_918_862_126_27e-6,
    ], source: "JPL’s solution mar097, read in another project’s transcription" },
    Preset { name: "jupiter", mu_km3_s2: 126_686_534.196_012_8, radius_km: 71_492.0, zonals: &[
        1.469_657_2e-2, -4.2e-8, -5.866_09e-4, -6.9e-8,
        3.419_8e-5, 1.24e-7, -2.426e-6, -1.06e-7,
        1.72e-7, 3.3e-8, 4.7e-8,
    ], source: "Iess et al. (2018), from Juno, with μ from JPL’s solution jup310, read in another project’s transcription" },
    Preset { name: "saturn", mu_km3_s2: 37_931_206.275_443_14, radius_km: 60_330.0, zonals: &[
        1.629_056_319e-2, 8.021_547_362_926_9e-8, -9.352_748_124_585_59e-4, -1.294_023_676_822_42e-7,
        8.640_173_180_043_07e-5, 3.627_869_335_910_33e-7, -1.449_699_463_354_96e-5,
    ], source: "JPL’s solution sat425, read in another project’s transcription" },
    Preset { name: "uranus", mu_km3_s2: 5_793_951.322_279_009, radius_km: 25_559.0, zonals: &[
        3.510_685_385e-3, 0.0, -3.416_639_735_448_99e-5,
    ], source: "JPL’s solution ura111, read in another project’s transcription" },
    Preset { name: "neptune", mu_km3_s2: 6_835_099.502_439_672, radius_km: 25_225.0, zonals: &[
        3.408_428_531e-3, 0.0, -3.339_891_759_006_58e-5,
    ], source: "JPL’s solution nep081, read in another project’s transcription" },
];
