"""What release 0.1 offered: each module's names, under the module that defined them.

This is a record, so it never changes. Where things are now is in `homes.py`.
"""

# fmt: off
NAMES = {
    "adaptive": {
        "adaptive": "Tile tile_luts adaptive_equalize", "blending": "RowOfTables blend neighbours",
        "levels": "Array Gray as_gray one_of real_number whole_pair", "speed": "chunks",
        "tiles": "Lookup row_lookup row_tables",
    },
    "beyond_greedy": {
        "beyond_greedy": "optimal_table apportion pixel_order exact_assignment",
        "levels": "TIE Array",
    },
    "blending": {
        "blending": "RowOfTables Neighbours neighbours blend", "levels": "Array Gray",
        "speed": "chunks on_all_cores", "tiles": "Lookup",
    },
    "classic": {
        "classic": "pointtransform histtransform pdf2hist get_equalization_transform_of_img "
            "perform_global_hist_equalization calculate_eq_transformations_of_regions "
            "perform_adaptive_hist_equalization",
        "": "density", "adaptive": "adaptive_equalize tile_luts",
        "equalization": "equalization_lut equalize", "histograms": "counts_of histogram",
        "levels": "Array as_counts as_gray as_values", "point": "broken_line",
        "specification": "specification_lut",
    },
    "cli": {"cli": "MORE main", "copies": "copy_course", "launcher": "launch"},
    "color": {
        "color": "equalize_color match_color from_lab", "equalization": "equalize",
        "levels": "Array Gray as_gray as_numbers is_color one_of real_number round_half_up",
        "specification": "match",
    },
    "convert": {
        "convert": "to_gray quantize rescale",
        "levels": "MAX_LEVELS Array as_gray as_numbers is_color round_half_up whole_number",
        "speed": "chunks look_up",
    },
    "copies": {
        "copies": "RECORD course_files copy_course write_new", "files": "write_whole",
        "folders": "SHIPPED",
    },
    "decoders": {
        "decoders": "MAX_PIXELS FORMATS ORIENTATION Refused decode", "levels": "Array",
        "speed": "chunks",
    },
    "density": {"density": "PANELS pdf2hist", "levels": "Array as_numbers"},
    "equalization": {
        "equalization": "RULES equalization_lut equalize equalizing_tables apply_rule",
        "histograms": "counts_of through", "levels": "Array as_counts as_gray one_of",
    },
    "exercises": {"exercises": "check all_exercises", "exercises.checker": "Question Result Task"},
    "exercises.checker": {
        "exercises.checker": "Result NOT_TRIED Question Task", "levels": "Array",
        "pasted": "read_list read_matrix",
        "exercises.showing": "as_text difference_figure side_by_side",
    },
    "exercises.common": {
        "exercises.common": "FLOOR EVEN TOP UNNORMALISED NO_CUMSUM ONCE ROUNDING rounded u8 each",
        "levels": "Array round_half_up",
    },
    "exercises.lesson01": {
        "exercises.lesson01": "histogram moments median histograms EXERCISES", "files": "load",
        "levels": "Array", "exercises.checker": "Question Task",
        "exercises.common": "NO_CUMSUM ONCE UNNORMALISED each u8",
    },
    "exercises.lesson02": {
        "exercises.lesson02": "brighten pointtransform tail_limits EXERCISES", "files": "load",
        "levels": "Array", "exercises.checker": "Question Task",
        "exercises.common": "FLOOR NO_CUMSUM TOP UNNORMALISED u8",
    },
    "exercises.lesson03": {
        "exercises.lesson03": "table first_channel from_first TABLE EXERCISES", "files": "load",
        "histograms": "histogram", "levels": "Array", "exercises.checker": "Question Task",
        "exercises.common": "FLOOR NO_CUMSUM ROUNDING TOP UNNORMALISED each rounded u8",
    },
    "exercises.lesson04": {
        "exercises.lesson04": "WALK greedy histtransform nearest walks images GREEDY NEAREST "
            "EXERCISES",
        "files": "load", "histograms": "histogram", "levels": "Array",
        "exercises.checker": "Question Task", "exercises.common": "NO_CUMSUM UNNORMALISED",
    },
    "exercises.lesson05": {
        "exercises.lesson05": "line parabola bell rise area shares_and_values share_error "
            "equal_edges HEIGHT EXERCISES",
        "density": "pdf2hist", "levels": "Array", "exercises.checker": "Question Task",
        "exercises.common": "UNNORMALISED",
    },
    "exercises.lesson06": {
        "exercises.lesson06": "BOUNDARY UNWEIGHTED AT_OR_ABOVE otsu valley disagreement "
            "three_classes OTSU EXERCISES",
        "": "thresholds", "files": "load", "histograms": "histogram", "levels": "Array",
        "exercises.checker": "Question Task", "exercises.common": "each u8",
    },
    "exercises.lesson07": {
        "exercises.lesson07": "SWAPPED tile_tables blend adaptive BLEND EXERCISES",
        "adaptive": "tile_luts", "files": "load", "levels": "Array",
        "exercises.checker": "Question Task", "exercises.common": "ROUNDING TOP rounded u8",
    },
    "exercises.lesson08": {
        "exercises.lesson08": "TRANSPOSED ROLLED any_offset right_neighbour contrast RIGHT "
            "EXERCISES",
        "": "texture", "files": "load", "levels": "Array", "exercises.checker": "Question Task",
        "exercises.common": "ONCE UNNORMALISED each u8",
    },
    "exercises.lesson09": {
        "exercises.lesson09": "DROPPED clip clip_fully cases CLIP EXERCISES", "levels": "Array",
        "exercises.checker": "Question Task",
    },
    "exercises.lesson10": {
        "exercises.lesson10": "whole_pixels exact EXERCISES", "beyond_greedy": "apportion",
        "files": "load", "levels": "Array", "exercises.checker": "Question Task",
        "exercises.common": "rounded u8",
    },
    "exercises.lesson11": {
        "exercises.lesson11": "box_sums local_threshold EXERCISES", "files": "load",
        "levels": "Array", "exercises.checker": "Question Task", "exercises.common": "u8",
    },
    "exercises.lesson12": {
        "exercises.lesson12": "window keep_hue WINDOW EXERCISES", "files": "load",
        "levels": "Array", "exercises.checker": "Question Task",
        "exercises.common": "FLOOR rounded",
    },
    "exercises.lesson13": {
        "exercises.lesson13": "information find_shift shifted_pairs INFORMATION EXERCISES",
        "": "texture", "files": "load", "levels": "Array", "exercises.checker": "Question Task",
        "exercises.common": "UNNORMALISED each",
    },
    "exercises.practice": {
        "exercises.practice": "Pick Problem practice KINDS", "": "worked",
        "levels": "Array one_of whole_number", "tables": "Table",
        "exercises.checker": "Question Result", "exercises.lesson03": "TABLE",
        "exercises.lesson04": "GREEDY NEAREST", "exercises.lesson06": "OTSU",
        "exercises.lesson08": "RIGHT",
    },
    "exercises.showing": {
        "exercises.showing": "as_text side_by_side difference_figure", "levels": "Array",
    },
    "explorers": {},
    "explorers.artists": {"explorers.artists": "Picture Bars Readout", "levels": "Array"},
    "explorers.beyond_gray": {
        "explorers.beyond_gray": "color_strength window", "color": "from_lab",
        "equalization": "equalize", "histograms": "pool", "speed": "look_up",
        "explorers.controls": "slider", "explorers.engine": "Explorer Update",
        "explorers.photo": "Photo", "explorers.stage": "Stage mark",
        "explorers.views": "level_axis to_bytes",
    },
    "explorers.controls": {"explorers.controls": "slider stops choice switch number"},
    "explorers.counting": {
        "explorers.counting": "bins", "histograms": "pool", "explorers.controls": "slider",
        "explorers.engine": "Explorer Update", "explorers.photo": "Photo",
        "explorers.stage": "Stage", "explorers.views": "level_axis share_axis",
    },
    "explorers.engine": {
        "explorers.engine": "Update REST Explorer", "launcher": "WIDGET_VIEW",
        "style": "INCHES PIXELS picture_output", "explorers.photo": "Kind Photo",
        "explorers.picker": "Picker", "explorers.stage": "HEIGHT Stage",
    },
    "explorers.equalizing": {
        "explorers.equalizing": "SHAPES SUBSCRIPTS equalization_steps brightness_contrast",
        "beyond_greedy": "apportion pixel_order", "equalization": "RULES equalization_lut",
        "files": "load", "speed": "look_up", "style": "BLUE GRAY RED",
        "explorers.controls": "choice number slider", "explorers.engine": "Explorer Update",
        "explorers.photo": "Photo", "explorers.stage": "Stage",
        "explorers.views": "RAMP curve_chart level_axis share_axis to_bytes",
    },
    "explorers.own": {
        "explorers.own": "explore", "convert": "to_gray", "levels": "Array Gray as_gray as_numbers",
        "speed": "count", "explorers.engine": "Explorer Update", "explorers.photo": "Photo",
        "explorers.stage": "Stage", "explorers.views": "before_and_after_bars curve_chart to_bytes",
    },
    "explorers.pairing": {
        "explorers.pairing": "TINY pairs cooccurrence alignment", "": "texture",
        "convert": "quantize", "levels": "Array", "plots": "draw_matrix",
        "style": "BLUE ORANGE RED", "explorers.controls": "slider stops",
        "explorers.engine": "Explorer Update", "explorers.photo": "Photo",
        "explorers.stage": "Stage mark", "explorers.views": "heat to_bytes",
    },
    "explorers.photo": {
        "explorers.photo": "Kind Photo prepare", "convert": "quantize rescale to_gray",
        "histograms": "histogram", "levels": "Array as_gray as_numbers is_color",
    },
    "explorers.picker": {
        "explorers.picker": "NOT_IMAGES upload_limit open_photo Picker",
        "files": "OWN_IMAGES SAMPLES WhichChannel load", "folders": "data_folder",
        "explorers.photo": "Kind Photo prepare",
    },
    "explorers.specifying": {
        "explorers.specifying": "TARGETS DENSITIES greedy_walk specification density",
        "beyond_greedy": "apportion pixel_order", "density": "pdf2hist", "levels": "Array",
        "specification": "specification_lut", "speed": "look_up", "style": "BLUE GRAY INK RED",
        "explorers.controls": "choice slider stops", "explorers.engine": "Explorer Update",
        "explorers.equalizing": "SHAPES", "explorers.photo": "Photo", "explorers.stage": "Stage",
        "explorers.views": "to_bytes",
    },
    "explorers.stage": {
        "explorers.stage": "HEIGHT BAR_ROOM LiveArtist Stage mark", "levels": "Array",
        "style": "BLUE GRAY INCHES INK PIXELS RED encoded set_title style_axes",
        "explorers.artists": "Bars Picture Readout",
    },
    "explorers.thresholding": {
        "explorers.thresholding": "threshold classes noisy_threshold local_threshold",
        "files": "load", "histograms": "histogram", "partition": "best_thresholds",
        "speed": "look_up", "style": "GREEN INK RED",
        "thresholds": "local_mean otsu otsu_2d otsu_curves", "explorers.controls": "slider stops",
        "explorers.engine": "Explorer Update", "explorers.photo": "Photo",
        "explorers.stage": "Stage mark",
        "explorers.views": "RAMP level_axis normal_noise share_axis to_bytes",
    },
    "explorers.tiling": {
        "explorers.tiling": "tiles four_tables clahe", "adaptive": "adaptive_equalize",
        "blending": "neighbours", "equalization": "equalization_lut", "histograms": "histogram",
        "levels": "Array", "style": "BLUE COLORS DASHES GRAY INK ORANGE RED", "tiles": "clip",
        "explorers.controls": "choice slider stops switch", "explorers.engine": "Explorer Update",
        "explorers.photo": "Photo", "explorers.stage": "Stage",
        "explorers.views": "RAMP before_and_after_bars curve_chart level_axis",
    },
    "explorers.transforms": {
        "explorers.transforms": "STRETCH THRESHOLD VIEW breakpoints gamma tails", "": "point",
        "style": "RED", "explorers.controls": "slider", "explorers.engine": "Explorer Update",
        "explorers.photo": "Photo", "explorers.stage": "Stage mark",
        "explorers.views": "RAMP table_view",
    },
    "explorers.views": {
        "explorers.views": "level_axis share_axis before_and_after_bars curve_chart table_view "
            "heat normal_noise to_bytes RAMP",
        "levels": "Array", "speed": "look_up", "style": "BLUE GRAY", "explorers.artists": "Bars",
        "explorers.photo": "Photo", "explorers.stage": "Stage",
    },
    "files": {
        "files": "Source PHOTOGRAPHS UNLISTED OWN_IMAGES SAMPLES WhichChannel load save "
            "write_whole",
        "convert": "to_gray", "folders": "SHIPPED data_folder",
        "levels": "Array as_gray as_numbers is_color whole_number",
    },
    "folders": {"folders": "SHIPPED data_folder"},
    "givens": {
        "givens": "MOST_LEVELS Given given_histogram given_list given_image",
        "histograms": "histogram", "levels": "Array as_counts as_numbers whole_number",
        "pasted": "read_list read_list_or_matrix read_matrix",
    },
    "handouts": {
        "handouts": "PAGE write_handout write_worksheet", "copies": "course_files write_new",
        "exercises.practice": "Problem practice", "tables": "Table",
    },
    "histograms": {
        "histograms": "histogram cdf apply_lut counts_of through pool",
        "levels": "Array Gray as_counts as_gray as_mask as_numbers whole_number",
        "speed": "count look_up",
    },
    "launcher": {"launcher": "SETTINGS UPLOAD_MB FIRST_LESSON WIDGET_VIEW launch keep_stills"},
    "levels": {
        "levels": "Array MAX_LEVELS TIE Gray round_half_up as_numbers is_color as_gray as_mask "
            "as_counts as_values real_number whole_number whole_pair one_of",
    },
    "partition": {"partition": "best_thresholds", "levels": "TIE Array"},
    "pasted": {
        "pasted": "Rows NUMBER THOUSANDS WRAPPING CSV_HEADER LABEL read_list read_matrix "
            "read_list_or_matrix",
    },
    "plots": {
        "plots": "Named panels draw_image draw_histogram draw_curves draw_shares draw_matrix "
            "images compare histograms curves shares matrices tile_curves",
        "histograms": "histogram", "levels": "Array as_gray as_numbers is_color",
        "style": "BLUE GRAY GREEN INCHES INK ORANGE RED Figure set_title style_axes",
    },
    "point": {
        "point": "negative gamma piecewise_linear broken_line stretch tail_limits normalize",
        "histograms": "cdf counts_of through",
        "levels": "TIE Array Gray as_gray real_number round_half_up",
    },
    "specification": {
        "specification": "TABLE_METHODS specification_lut specify match",
        "beyond_greedy": "exact_assignment optimal_table", "histograms": "cdf counts_of through",
        "levels": "TIE Array as_counts as_gray as_values one_of round_half_up", "speed": "look_up",
    },
    "speed": {
        "speed": "CHUNK LARGE CORES T chunks on_all_cores count count_pairs look_up",
        "levels": "Array",
    },
    "style": {
        "style": "BLUE RED GREEN PURPLE ORANGE GRAY INK COLORS DASHES INCHES PIXELS Figure encoded "
            "picture_output style_axes set_title",
    },
    "tables": {"tables": "LATEX Table written"},
    "texture": {
        "texture": "MAX_PAIR_LEVELS joint_histogram cooccurrence overlap TextureFeatures "
            "texture_features entropy mutual_information",
        "levels": "Array as_counts as_gray whole_pair", "speed": "count_pairs",
    },
    "thresholds": {
        "thresholds": "OtsuCurves otsu_curves otsu multi_otsu local_mean otsu_2d",
        "histograms": "counts_of", "levels": "TIE Array Gray as_counts as_gray whole_number",
        "partition": "best_thresholds", "texture": "joint_histogram",
    },
    "tiles": {
        "tiles": "Lookup row_tables clip row_lookup",
        "equalization": "apply_rule equalizing_tables", "levels": "Array",
        "speed": "count count_pairs",
    },
    "worked": {
        "worked": "Worked equalization specification otsu cooccurrence", "": "plots texture",
        "equalization": "RULES", "givens": "given_histogram given_image given_list",
        "levels": "one_of whole_number whole_pair", "style": "Figure", "tables": "Table written",
    },
}
