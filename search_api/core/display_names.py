"""What coded values are called, in Chinese and in English."""

from typing import NamedTuple

from authority.model import ConceptType, Status


class Wording(NamedTuple):
    chinese: str
    english: str

    def of(self, lang: str) -> str:
        """Chinese by default; English stands in for every other language."""
        return self.chinese if lang.partition("-")[0].lower() in ("", "zh") else self.english


TYPES: dict[str, Wording] = {
    ConceptType.TOPIC: Wording("论题", "Topic"),
    ConceptType.PERSON: Wording("个人", "Person"),
    ConceptType.FAMILY: Wording("家族", "Family"),
    ConceptType.ORGANIZATION: Wording("团体", "Organization"),
    ConceptType.MEETING: Wording("会议", "Meeting"),
    ConceptType.PLACE: Wording("地名", "Place"),
    ConceptType.TITLE: Wording("题名", "Title"),
    ConceptType.NAME_TITLE: Wording("名称/题名", "Name and title"),
    ConceptType.GENRE: Wording("形式/体裁", "Form or genre"),
    ConceptType.TIME: Wording("时代", "Period"),
    ConceptType.EVENT: Wording("事件", "Event"),
    ConceptType.TRADEMARK: Wording("商标", "Trademark"),
    ConceptType.CHARACTER: Wording("虚构角色", "Character"),
    ConceptType.CLASS: Wording("类目", "Class"),
    ConceptType.COLLECTION: Wording("集合", "Collection"),
}

STATUSES: dict[str, Wording] = {
    Status.ESTABLISHED: Wording("正式", "Established"),
    Status.PROVISIONAL: Wording("暂定", "Provisional"),
    Status.REFERENCED: Wording("仅被引用", "Referenced only"),
    Status.DEPRECATED: Wording("已停用", "Deprecated"),
}

_LANGUAGES = {
    "zh chi zho": Wording("汉语", "Chinese"),
    "bo tib bod": Wording("藏语", "Tibetan"),
    "mn mon": Wording("蒙古语", "Mongolian"),
    "ug uig": Wording("维吾尔语", "Uyghur"),
    "kk kaz": Wording("哈萨克语", "Kazakh"),
    "mnc": Wording("满语", "Manchu"),
    "ja jpn": Wording("日语", "Japanese"),
    "ko kor": Wording("朝鲜语", "Korean"),
    "vi vie": Wording("越南语", "Vietnamese"),
    "en eng": Wording("英语", "English"),
    "fr fre fra": Wording("法语", "French"),
    "de ger deu": Wording("德语", "German"),
    "es spa": Wording("西班牙语", "Spanish"),
    "pt por": Wording("葡萄牙语", "Portuguese"),
    "it ita": Wording("意大利语", "Italian"),
    "nl dut nld": Wording("荷兰语", "Dutch"),
    "sv swe": Wording("瑞典语", "Swedish"),
    "fi fin": Wording("芬兰语", "Finnish"),
    "ru rus": Wording("俄语", "Russian"),
    "ar ara": Wording("阿拉伯语", "Arabic"),
    "la lat": Wording("拉丁语", "Latin"),
    "sa san": Wording("梵语", "Sanskrit"),
}
LANGUAGES = {code: name for codes, name in _LANGUAGES.items() for code in codes.split()}
"""By ISO 639-1 and 639-2 code. Any other language is shown as its code."""
